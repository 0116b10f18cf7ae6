#include "step/stress_dose.h"

#include "base/memory.h"
#include "base/numbers.h"

enum { SAMPLES = 14, CORNERS = 4 };

/* In µm: a sample's distance from the membrane. */
static const double STANDOFF = 1;

/* The weight of a sample that the walls or an opening spoil. It counts only if all are spoilt. */
static const double LEAST_WEIGHT = 1e-3;

/* The velocity's gradient comes from the corners of a tetrahedron, at these multiples of h / 4. */
static const Vec TETRAHEDRON[CORNERS] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};

typedef struct {
    Vec point;
    double weight;
} Sample;

static double wall_gap(const Simulation *self, Vec point, double reach) {
    const Domain *domain = &self->problem->domain;
    const Wall *wall = &self->problem->wall;
    const double to_box = domain->periodic || domain->is_open
                              ? INFINITY
                              : fmin(point.y, domain_size(domain).y - point.y);
    const int nearest = wall->count > 0 ? boundaries_nearest(self->boundaries, point, reach) : -1;
    return nearest < 0
               ? to_box
               : fmin(to_box,
                      vec_dot(domain_shortest(domain, vec_sub(point, wall->anchor[nearest])),
                              wall->normal[nearest]));
}

/* The grid smears the flow within about a spacing of a wall. */
static Sample sample_at(const Simulation *self, const LocalCell *local, int site) {
    const Domain *domain = &self->problem->domain;
    const double h = domain->spacing;
    Vec point = vec_step(vec_add(local->mesh.origin, quad_vec(local->mesh.point[site])), STANDOFF,
                         quad_vec(local->mesh.normal[site]));
    const double clear = clamp(wall_gap(self, point, STANDOFF + 2 * h) / h - 0.5, 0, 1);
    const double weight =
        clear * local->mesh.point[site][3] * cells_coupling(&self->cells, local->index, point);
    point.y = domain->periodic ? point.y : clamp(point.y, h / 2, domain_size(domain).y - h / 2);
    return (Sample){point, fmax(weight, LEAST_WEIGHT * local->mesh.point[site][3])};
}

static double shear_rate_of(const Vec velocities[CORNERS], double h) {
    Matrix gradient = {0};
    for (int k = 0; k < CORNERS; k++)
        for (int a = 0; a < 3; a++)
            gradient.row[a] = vec_step(gradient.row[a], velocities[k].at[a] / h, TETRAHEDRON[k]);
    return matrix_shear_rate(gradient);
}

static void find_stresses(Simulation *self) {
    const Cells *cells = &self->cells;
    const Domain *domain = &self->fluid->domain;
    const int count = SAMPLES * cells->count;
    Vec *places = sites_spiral(SAMPLES), *values = NEW(Vec, (int64_t)count * CORNERS);
    double *weights = NEW(double, count);
    int sites[SAMPLES] = {0}, sites_for = 0;
    for (int i = 0; i < count; i++) {
        const LocalCell *local = &cells->locals[i / SAMPLES];
        for (int k = 0; sites_for != local->cell->sites.data && k < SAMPLES; k++)
            sites[k] = sites_nearest(local->cell->sites.data, places[k]);
        sites_for = local->cell->sites.data;
        const Sample sample = sample_at(self, local, sites[i % SAMPLES]);
        weights[i] = sample.weight;
        for (int k = 0; k < CORNERS; k++)
            values[i * CORNERS + k] = vec_step(sample.point, domain->spacing / 4, TETRAHEDRON[k]);
    }
    route_clear(&self->route);
    route_add_points(&self->route, values, NULL, count * CORNERS);
    route_send(&self->route);
    route_interpolate(&self->route, self->fluid->velocity);
    route_collect(&self->route, 0, count * CORNERS, domain->images.speed, values);
    for (int m = 0; m < cells->count; m++) {
        double sum = 0, weight = 0;
        for (ptrdiff_t i = (ptrdiff_t)m * SAMPLES; i < (ptrdiff_t)(m + 1) * SAMPLES; i++) {
            sum += weights[i] * shear_rate_of(values + i * CORNERS, domain->spacing);
            weight += weights[i];
        }
        self->state.stress[m] = domain->viscosity * sum / weight;
    }
    FREE_ALL(places, values, weights);
}

void stress_dose_step(Simulation *simulation, double dt) {
    State *state = &simulation->state;
    if (state->age == 0 && simulation->problem->cell_count > 0)
        find_stresses(simulation);
    for (int m = 0; m < simulation->cells.count; m++)
        state->stress_dose[m] += dt * state->stress[m];
}

#include "forces/membranes.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/markers.h"
#include "membrane/nucleus.h"
#include "membrane/tweezers.h"
#include "membrane/viscous.h"
#include "models/shape.h"

/* In grid spacings per step: the limit on the mean normal motion that restores the volume. No leak
 * comes near it; it keeps the step linear for a cell that starts with the wrong volume. */
static const double FASTEST_VOLUME_CHANGE = 0.02;

/* The theta of membrane/implicit.h. With a half, the wall's load can oscillate. */
static const double THETA = 1.0 / 3;

/* The floor on the coupling, from 0 to 1, that the solve gives a site at an opening. */
static const double LEAST_COUPLING = 1e-4;

Stresses membranes_stresses(const Membranes *membranes, const LocalCell *local) {
    const State *state = membranes->state;
    const int first = cells_first_site(membranes->cells, local);
    return (Stresses){state->tension + first, (double *)(state->edge_tension + first),
                      state->strain_rate + first, state->deforming + first,
                      state->correction + first};
}

/* --reference does not update these stresses, so they are cleared, or a later run would use
 * them. */
static void clear_stresses(const Membranes *self, const LocalCell *local) {
    const Stresses stresses = membranes_stresses(self, local);
    for (int i = 0; i < local->cell->sites.data; i++) {
        stresses.tension[i] = NAN;
        stresses.rates[i] = 0;
        stresses.correction[i] = vec(0, 0, 0);
    }
    CLEAR(stresses.along_edges, 3 * local->cell->sites.data);
}

Membranes membranes_open(Cells *cells, State *state, const Method *method, const Subgrid *subgrid,
                         OperatorCache *cache, const Frame *start) {
    Membranes self = {cells,
                      state,
                      method,
                      subgrid,
                      NEW(Membrane, cells->count),
                      method->reference ? NULL : implicit_work_new(cells->most_sites),
                      .failed = -1};
    for (int k = 0; k < LENGTH(self.work); k++)
        self.work[k] = NEW(Quad, cells->most_sites);
    for (int k = 0; k < LENGTH(self.scalars); k++)
        self.scalars[k] = NEW(real, cells->most_sites);
    if (start && cells->site_count > 0)
        COPY(state->tension, start->area_tension, cells->site_count);
    EACH_FLEXIBLE(cells, local) {
        const Cell *cell = local->cell;
        if (method->reference)
            clear_stresses(&self, local);
        self.all[local->index] = (Membrane){
            rest_shape_of(cell, operator_cache_stencils(cache, cell->sites.data)),
            elastic_moduli(cell),
            cell->pull > 0 ? tweezers_at_sites(cell) : NULL,
            NEW(Quad, rings_padded(cell->sites.data)),
            NEW(Quad, rings_padded(cell->sites.data)),
            .cytoplasm = cell_has_cytoplasm(cell) ? cytoplasm_new(cell->sites.data) : NULL,
            .nucleus = cell->nucleus_radius > 0 ? NEW(Quad, rings_padded(cell->sites.data)) : NULL};
    }
    return self;
}

void membranes_close(Membranes *membranes) {
    for (Membrane *membrane = membranes->all; membrane < membranes->all + membranes->cells->count;
         membrane++) {
        cytoplasm_free(membrane->cytoplasm);
        FREE_ALL(membrane->pull, membrane->target, membrane->y, membrane->nucleus);
    }
    for (int k = 0; k < LENGTH(membranes->work); k++)
        free(membranes->work[k]);
    for (int k = 0; k < LENGTH(membranes->scalars); k++)
        free(membranes->scalars[k]);
    for (int k = 0; k <= MOST_INTERIOR_DEGREE; k++)
        interior_free(membranes->interiors[k]);
    implicit_work_free(membranes->solver);
    free(membranes->all);
}

/* The padding is cleared. */
static void to_quads(const Vec *values, int count, Quad *quads) {
    for (int i = 0; i < rings_padded(count); i++)
        quads[i] = i < count ? quad_of(values[i], 0) : (Quad){0};
}

/* A cell that has taken no step has NaN tensions, which count as 0. */
static const real *gather_tensions(const Stresses *stresses, int count, real *tensions) {
    for (int i = 0; i < rings_padded(count); i++)
        tensions[i] = i < count && !isnan(stresses->tension[i]) ? (real)stresses->tension[i] : 0;
    return tensions;
}

/* Subtracts the best-fitting rigid motion from a velocity, and returns that motion. */
static Twist remove_twist(const SiteMesh *mesh, Quad *velocity) {
    const Twist twist = site_mesh_fit(mesh, velocity);
    site_mesh_add_twist(mesh, -1, twist, velocity);
    return twist;
}

static Interior *interior_of(Membranes *self, const Cell *cell) {
    const int degree = interior_degree(cell->sites.data);
    if (!self->interiors[degree])
        self->interiors[degree] = interior_new(degree);
    return self->interiors[degree];
}

/* (lambda - 1) mu. The volume is that of the curved surface. */
static double excess_viscosity(const Membranes *self, const LocalCell *local) {
    return (local->cell->viscosity_ratio - 1) * self->cells->problem->domain.viscosity *
           (1 + self->all[local->index].sums.bulge / local->mesh.volume);
}

/* -(lambda - 1) mu N y, with the y of the last step. The net force and torque that quadrature
 * leaves are removed. A cytoplasm's force is replaced within the step, so it is part of `change`.
 */
void membranes_add_interior(Membranes *membranes, const LocalCell *local, double sign) {
    const Cell *cell = local->cell;
    const SiteMesh *mesh = &local->mesh;
    if (cell->viscosity_ratio == 1)
        return;
    Cytoplasm *cytoplasm = membranes->all[local->index].cytoplasm;
    Interior *interior = interior_of(membranes, cell);
    const double viscosity = excess_viscosity(membranes, local);
    Quad *y = membranes->work[0], *force = membranes->work[1];
    to_quads(membranes_stresses(membranes, local).deforming, cell->sites.data, y);
    remove_twist(mesh, y);
    if (!(cytoplasm ? cytoplasm_update(cytoplasm, interior, mesh, viscosity)
                    : interior_resistance(interior, mesh, y, force)))
        membranes->failed = local->index;
    if (cytoplasm)
        cytoplasm_resist(cytoplasm, y, force);
    const Twist excess = site_mesh_fit_forces(mesh, force);
    const Lanes multiple = lanes_of(cytoplasm ? -sign : -sign * viscosity);
    for (int i = 0; i < mesh->rings->count; i += LANES) {
        const Quads x = quads_load(mesh->point + i);
        const Triple drag =
            triple_scale(multiple, triple_step(quads_load(force + i).v, -x.s,
                                               site_mesh_twist_at(mesh, excess, x.v)));
        quads_add(local->force + i, drag);
        if (cytoplasm)
            quads_add(local->change + i, triple_scale(lanes_of(-1), drag));
    }
}

/* A cortex acts on the flat triangles, so its part of the inner pressure, 2 sigma A / (3 V), must
 * not act on their bulges; the difference would drive the sites along the surface. */
static double bulge_pressure(const Membranes *self, const LocalCell *local) {
    const double pressure = self->state->inner_pressure[local->index];
    return pressure == 0 ? 0
                         : pressure - 2 * local->cell->cortical_tension * local->mesh.area /
                                          (3 * local->mesh.volume);
}

static void add_membrane_forces(const Membranes *self, const LocalCell *local) {
    Membrane *membrane = &self->all[local->index];
    const Cell *cell = local->cell;
    const SiteMesh *mesh = &local->mesh;
    const Stresses stresses = membranes_stresses(self, local);
    const real *tensions = gather_tensions(&stresses, cell->sites.data, self->scalars[0]);
    elastic_add_tensions(mesh->rings, site_mesh_points_with(mesh, tensions, self->work[0]),
                         cell->membrane_viscosity > 0 ? stresses.along_edges : NULL, local->force);
    for (int i = 0; i < cell->sites.data; i++)
        local->change[i] = -local->force[i];
    if (cell_is_drop(cell)) {
        CLEAR(self->work[1], rings_padded(cell->sites.data));
        elastic_add_tensions(mesh->rings, self->work[0], NULL, self->work[1]);
        markers_drop_tangential(mesh, self->work[1], local->force);
    }
    membrane->sums = elastic_add_forces(membrane->rest, &membrane->moduli, mesh->point,
                                        bulge_pressure(self, local), local->force);

    if (membrane->nucleus)
        membrane->sums.energy += nucleus_add_forces(cell, mesh, self->state->nucleus[local->index],
                                                    local->force, membrane->nucleus);
    const Triple body = triple_of(vec_scale(membrane->rest->area_scale, cell->body_force));
    for (int b = 0; vec_norm(cell->body_force) > 0 && b < mesh->rings->blocks; b++)
        quads_add(local->force + (ptrdiff_t)b * LANES,
                  triple_scale(membrane->rest->site_area[b], body));
    for (int i = 0; membrane->pull && i < cell->sites.data; i++)
        local->force[i][0] += (real)membrane->pull[i];
}

void membranes_find_forces(Membranes *membranes) {
    const Cells *cells = membranes->cells;
    EACH_FLEXIBLE(cells, local) {
        if (!membranes->method->reference)
            add_membrane_forces(membranes, local);
        membranes_add_interior(membranes, local, 1);
        for (int i = 0; cells->applied && i < local->cell->sites.data; i++)
            local->force[i] += quad_of(cells->applied[cells_first_site(cells, local) + i], 0);
    }
}

void membranes_balance_pressure(const Membranes *membranes) {
    EACH_FLEXIBLE(membranes->cells, local) {
        const SiteMesh *mesh = &local->mesh;
        Lanes outward = {0}, area = {0};
        for (int i = 0; i < mesh->rings->count; i += LANES) {
            const Quads normal = quads_load(mesh->normal + i);
            const Lanes weight = normal.s * lanes_inverse(quads_load(mesh->point + i).s);
            outward += weight * triple_dot(normal.v, quads_load(local->force + i).v);
            area += weight * normal.s;
        }
        const double pressure = membranes->all[local->index].pressure =
            -lanes_sum(outward) / lanes_sum(area);
        for (int i = 0; i < mesh->rings->count; i += LANES) {
            const Quads normal = quads_load(mesh->normal + i);
            quads_add(local->force + i, triple_scale((real)pressure * normal.s, normal.v));
        }
        if (membranes->subgrid)
            subgrid_add_self_slip(membranes->subgrid, local, membranes->work[0]);
    }
}

/* Carreau's law, nu = nu0 (1 + 2 D:D / rate^2)^((n - 1) / 2), with the D of the last step.
 * `area_scale` makes up for the area that flat triangles lack. */
static const real *find_viscosities(const Cell *cell, const Stresses *stresses, double area_scale,
                                    real *viscosities) {
    const real power = (real)((cell->flow_index - 1) / 2);
    for (int i = 0; i < rings_padded(cell->sites.data); i++)
        viscosities[i] = (real)(area_scale * cell->membrane_viscosity);
    for (int i = 0; cell_thins(cell) && i < cell->sites.data; i++)
        viscosities[i] *= BY_PRECISION(powf, pow)(
            (real)(1 + stresses->rates[i] / square(cell->thinning_rate)), power);
    return viscosities;
}

static const real *find_couplings(const Cells *cells, const LocalCell *local, real *couplings) {
    if (!cells->passages[local->index].opening)
        return NULL;
    for (int i = 0; i < rings_padded(local->cell->sites.data); i++)
        couplings[i] = i < local->cell->sites.data
                           ? (real)fmax(LEAST_COUPLING,
                                        cells_coupling(cells, local->index, local->position[i]))
                           : 1;
    return couplings;
}

static double volume_rate_of(const Membranes *self, const LocalCell *local, double dt) {
    const Membrane *membrane = &self->all[local->index];
    const double deficit = shape_kept_volume(local->cell) / membrane->rest->volume_scale -
                           (local->mesh.volume + membrane->sums.bulge),
                 most = FASTEST_VOLUME_CHANGE * self->cells->problem->domain.spacing *
                        local->mesh.area;
    return clamp(deficit, -most, most) / dt;
}

static void set_motion(const Membranes *self, const LocalCell *local) {
    const Membrane *membrane = &self->all[local->index];
    COPY(local->motion, membrane->y, local->mesh.rings->blocks * LANES);
    site_mesh_add_twist(&local->mesh, 1, membrane->twist, local->motion);
}

/* The factor on every mobility of W. */
static double margin_of(const Membranes *self) {
    return (1 - THETA) * (self->method->scheme == SCHEME_RK2 ? 2 : 1);
}

double membranes_rigid_drag(const Membranes *membranes, const LocalCell *local) {
    return 1 / (margin_of(membranes) *
                local_cell_rigid_mobility(local, &membranes->cells->problem->domain));
}

Twist membranes_departure(const Membranes *membranes, const LocalCell *local) {
    Quad *correction = membranes->work[2];
    to_quads(membranes_stresses(membranes, local).correction, local->cell->sites.data, correction);
    return twist_step(site_mesh_fit(&local->mesh, membranes->all[local->index].y), THETA,
                      site_mesh_fit(&local->mesh, correction));
}

/* The result points into work space, which is valid until the next call. */
static Implicit implicit_problem(const Membranes *membranes, const LocalCell *local,
                                 const Springs *springs, double dt) {
    const Membrane *membrane = &membranes->all[local->index];
    const Cell *cell = local->cell;
    const Domain *domain = &membranes->cells->problem->domain;
    const Stresses stresses = membranes_stresses(membranes, local);
    const int sites = cell->sites.data;
    const double margin = margin_of(membranes);
    Quad *corrected = membranes->work[2];
    to_quads(stresses.correction, sites, corrected);
    for (int i = 0; i < sites; i++)
        corrected[i] = membrane->target[i] - (real)THETA * corrected[i];
    return (Implicit){
        &local->mesh,
        membrane->rest,
        &membrane->moduli,
        dt,
        1 / (margin * local_cell_mobility(local, domain)),
        domain->viscosity / (margin * local_cell_interior_factor(local) * domain->spacing),
        domain->spacing,
        gather_tensions(&stresses, sites, membranes->scalars[0]),
        find_viscosities(cell, &stresses, membrane->rest->area_scale, membranes->scalars[1]),
        find_couplings(membranes->cells, local, membranes->scalars[2]),
        corrected,
        local->change,
        local->force,
        method_has_guard(membranes->method, GUARD_VOLUME),
        volume_rate_of(membranes, local, dt),
        springs,

        membrane->cytoplasm,
        membrane->nucleus,
        cell_is_drop(cell) && !membrane->cytoplasm ? membrane->twist.spin : vec(0, 0, 0)};
}

Residual membranes_begin(const Membranes *membranes, const LocalCell *local, const Springs *springs,
                         double dt, ImplicitWork *work) {
    const Implicit problem = implicit_problem(membranes, local, springs, dt);
    return implicit_begin(work, &problem, membranes->all[local->index].y);
}

void membranes_end(const Membranes *membranes, const LocalCell *local, const ImplicitWork *work) {
    implicit_end(work, membranes->all[local->index].y);
    set_motion(membranes, local);
}

void membranes_follow_fluid(Membranes *membranes, double dt) {
    EACH_FLEXIBLE(membranes->cells, local) {
        Membrane *membrane = &membranes->all[local->index];
        const int count = local->cell->sites.data;
        const real fraction = (real)local_cell_interior_factor(local);
        Quad *target = membrane->target, *y = membrane->y;
        to_quads(local->velocity, count, target);
        to_quads(membranes_stresses(membranes, local).deforming, count, y);
        membrane->twist = remove_twist(&local->mesh, target);
        if (fraction < 1)
            remove_twist(&local->mesh, y);
        for (int i = 0; fraction < 1 && i < count; i++)
            target[i] = y[i] + fraction * (target[i] - y[i]);
        if (membranes->method->reference) {
            COPY(y, target, count);
        } else {
            const Implicit problem = implicit_problem(membranes, local, NULL, dt);
            const int iterations = implicit_solve(membranes->solver, &problem, y);
            membranes->failed = iterations < 0 ? local->index : membranes->failed;
            membranes->iterations += iterations;
            membranes->solves++;
        }
        set_motion(membranes, local);
    }
}

static void store_stresses(const Membranes *self, const LocalCell *local) {
    const Membrane *membrane = &self->all[local->index];
    const Stresses stresses = membranes_stresses(self, local);
    for (int i = 0; i < local->cell->sites.data; i++)
        stresses.tension[i] = membrane->y[i][3];
    self->state->inner_pressure[local->index] = membrane->pressure;
    if (local->cell->membrane_viscosity == 0)
        return;
    const real *viscosities =
        find_viscosities(local->cell, &stresses, membrane->rest->area_scale, self->scalars[1]);
    viscous_stress(local->mesh.rings,
                   site_mesh_points_with(&local->mesh, viscosities, self->work[2]), membrane->y,
                   stresses.along_edges, stresses.rates);
}

/* The rigid motion is followed exactly, so that turning strains no membrane; but --reference
 * takes the paper's straight step. */
static void move_sites(const Membranes *self, const LocalCell *local, double dt) {
    const Membrane *membrane = &self->all[local->index];
    const Twist twist = twist_step(membrane->twist, 1, local->constraint_twist);
    const Stresses stresses = membranes_stresses(self, local);
    const Vec centre = vec_add(local->mesh.origin, local->mesh.centre),
              moved = vec_step(centre, dt, twist.velocity);
    const Matrix rotation = twist_rotation(twist, self->method->reference ? 0 : dt);
    const Vec spin = vec_scale(self->method->reference ? dt : 0, twist.spin);
    Vec *nucleus = &self->state->nucleus[local->index];
    if (membrane->nucleus)
        *nucleus = matrix_apply(rotation, nucleus_move(local->cell, &local->mesh, *nucleus,
                                                       self->cells->problem->domain.viscosity, dt));
    Quad *displacement = cell_is_drop(local->cell) ? self->work[0] : NULL;
    if (displacement)
        markers_move(&local->mesh, membrane->rest, membrane->y, dt, displacement);
    for (int i = 0; i < local->cell->sites.data; i++) {
        const Vec arm = matrix_apply(rotation, vec_sub(local->position[i], centre));
        stresses.deforming[i] = matrix_apply(rotation, quad_vec(membrane->y[i]));
        stresses.correction[i] =
            matrix_apply(rotation, quad_vec(membrane->y[i] - membrane->target[i]));
        const Vec deformed = displacement
                                 ? vec_add(arm, matrix_apply(rotation, quad_vec(displacement[i])))
                                 : vec_step(arm, dt, stresses.deforming[i]);
        local->position[i] = vec_add(moved, vec_add(deformed, vec_cross(spin, arm)));
        local->velocity[i] =
            vec_add(vec_add(twist.velocity, vec_cross(twist.spin, arm)), stresses.deforming[i]);
    }
}

void membranes_move(const Membranes *membranes, double dt) {
    EACH_FLEXIBLE(membranes->cells, local) {
        if (!membranes->method->reference)
            store_stresses(membranes, local);
        move_sites(membranes, local, dt);
    }
}

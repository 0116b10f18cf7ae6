#include "rigid/preconditioner.h"

#include "base/memory.h"
#include "base/numbers.h"

/* The fraction of the most mobile wave that P cancels, tangentially and normally. A tube that moves
 * sideways has both. As feedback with momentum the stability limit is 2.8, and a stiff membrane
 * close by needs half of that. */
static const double GAIN = 0.7, NORMAL_GAIN = 1;

/* b, in units of mu / h. With the slip, P then cancels the shortest waves 1.4 times over. */
static const double SHORT_WAVE_GAIN = 1.6;

/* The fraction of lubrication.h's load in P. With more, inertia makes a wide vessel oscillate. */
static const double LUBRICATION_GAIN = 0.3;

/* A bound on a free cell's mobility, in units of its radius over mu. A sphere's is 1/5. */
static const double CELL_MOBILITY = 0.35;

/* Iterations of the power method, which find the largest mobility to within a quarter. */
enum { ITERATIONS = 6 };

/* The power method starts from waves with 1, 2, 4, ... periods in the box, fewer than this. */
enum { PERIODS_LIMIT = 64 };

/* Loops over each point `i` of the wall and of fixed cells. */
#define EACH_FIXED_POINT(surfaces)                                                                 \
    for (int c = 0; c <= (surfaces)->cell_count; c++)                                              \
        for (int i = fixed_span(surfaces, c).first, end = i + fixed_span(surfaces, c).count;       \
             i < end; i++)

/* The points of cell `c`, which are none if it is free; or the wall's, if `c` is cell_count. */
static Span fixed_span(const Surfaces *surfaces, int c) {
    if (c == surfaces->cell_count)
        return (Span){surfaces->wall_first, surfaces->count - surfaces->wall_first};
    const RigidCell *rigid = &surfaces->cells[c];
    return (Span){rigid->first, rigid_cell_is_free(rigid) ? 0 : rigid->body.count};
}

/* In a periodic box a net force moves all of the fluid, with far more mobility than any wave.
 * Subtracts the mean over the fixed points from their values, and returns it. */
static Vec remove_drift(const Preconditioner *self, const Surfaces *surfaces, Vec *values) {
    Vec mean = vec(0, 0, 0);
    if (!surfaces->problem->domain.periodic || self->fixed_area == 0)
        return mean;
    EACH_FIXED_POINT(surfaces)
        mean = vec_step(mean, surfaces->area[i] / self->fixed_area, values[i]);
    ranks_sum(mean.at, 3);
    EACH_FIXED_POINT(surfaces)
        values[i] = vec_sub(values[i], mean);
    return mean;
}

/* Copies the normal or the tangential part of the fixed points' values, and returns its norm. */
static double copy_component(const Surfaces *surfaces, bool normal, const Vec *from, Vec *to) {
    double sum = 0;
    EACH_FIXED_POINT(surfaces) {
        const Vec normal_part =
            vec_scale(vec_dot(from[i], surfaces->normal[i]), surfaces->normal[i]);
        to[i] = normal ? normal_part : vec_sub(from[i], normal_part);
        sum += surfaces->area[i] * vec_dot(to[i], to[i]);
    }
    ranks_sum(&sum, 1);
    return sqrt(sum);
}

/* The power method's first vector: waves of many lengths and directions, whatever the partition. */
static Vec starting_vector(const Domain *domain, Vec point) {
    const Vec size = domain_size(domain);
    Vec sum = vec(1, 1, 1);
    for (int wave = 1; wave < PERIODS_LIMIT; wave *= 2)
        for (int a = 0; a < 9; a++)
            sum.at[a % 3] += sin(2 * M_PI * wave * point.at[a / 3] / size.at[a / 3] + wave + a);
    return sum;
}

static double largest_mobility(const Preconditioner *self, NoSlipEquation *equation, double dt,
                               bool normal) {
    const Surfaces *surfaces = &equation->surfaces;
    Vec *load = NEW(Vec, surfaces->count), *velocity = NEW(Vec, surfaces->count);
    EACH_FIXED_POINT(surfaces)
        velocity[i] = starting_vector(&surfaces->problem->domain, surfaces->position[i]);
    const double size = sqrt(self->fixed_area);
    double norm = copy_component(surfaces, normal, velocity, load);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        EACH_FIXED_POINT(surfaces)
            load[i] = vec_scale(size / norm, load[i]);
        remove_drift(self, surfaces, load);
        equation_respond(equation, load, dt);
        equation_residual(equation, load, equation->response.velocity, NULL, velocity, NULL);
        remove_drift(self, surfaces, velocity);
        norm = copy_component(surfaces, normal, velocity, load);
    }
    FREE_ALL(load, velocity);
    return norm / size;
}

static double uniform_mobility(const Preconditioner *self, NoSlipEquation *equation, double dt) {
    const Surfaces *surfaces = &equation->surfaces;
    Vec *load = NEW(Vec, surfaces->count), *velocity = NEW(Vec, surfaces->count);
    EACH_FIXED_POINT(surfaces)
        load[i] = vec(1, 0, 0);
    equation_respond(equation, load, dt);
    equation_residual(equation, load, equation->response.velocity, NULL, velocity, NULL);
    const double mobility = remove_drift(self, surfaces, velocity).x;
    FREE_ALL(load, velocity);
    return mobility;
}

Preconditioner preconditioner_new(const Surfaces *surfaces) {
    Preconditioner self = {.lubrication = lubrication_new(surfaces)};
    EACH_FIXED_POINT(surfaces)
        self.fixed_area += surfaces->area[i];
    ranks_sum(&self.fixed_area, 1);
    return self;
}

static FixedMobility fixed_mobility(Preconditioner *self, NoSlipEquation *equation, double dt) {
    for (int i = 0; i < MOBILITIES_KEPT; i++)
        if (self->known[i].dt == dt)
            return self->known[i];
    FixedMobility found = {dt, largest_mobility(self, equation, dt, false)};
    found.normal = largest_mobility(self, equation, dt, true);
    if (equation->fluid->held && equation->fluid->domain.periodic)
        found.held = uniform_mobility(self, equation, dt);
    return self->known[self->found++ % MOBILITIES_KEPT] = found;
}

void preconditioner_tune(Preconditioner *preconditioner, NoSlipEquation *equation, double dt) {
    const Domain *domain = &equation->surfaces.problem->domain;
    preconditioner->sheet = sqrt(dt / (domain->density * domain->viscosity)) / 2;
    if (preconditioner->fixed_area == 0)
        return;
    const FixedMobility mobility = fixed_mobility(preconditioner, equation, dt);
    const Vec size = domain_size(domain);
    const double inertial =
        dt * preconditioner->fixed_area / (domain->density * size.x * size.y * size.z);
    preconditioner->along = GAIN / mobility.along;
    preconditioner->normal = NORMAL_GAIN / fmax(equation->slip.aligned, mobility.normal);
    const double drift = domain->periodic ? GAIN / (mobility.along + inertial) : 0;
    preconditioner->drift = vec(mobility.held > 0 ? GAIN / mobility.held : drift, drift, drift);
}

void preconditioner_free(Preconditioner *preconditioner) {
    lubrication_free(&preconditioner->lubrication);
}

void preconditioner_apply(const Preconditioner *preconditioner, const NoSlipEquation *equation,
                          const Vec *residual, Vec *load) {
    const Surfaces *surfaces = &equation->surfaces;
    const Domain *domain = &surfaces->problem->domain;
    const Links *links = &surfaces->links;
    COPY(load, residual, surfaces->count);
    const Vec drift = remove_drift(preconditioner, surfaces, load);
    for (int i = 0; i < surfaces->count; i++)
        links_put(links, i, load[i]);
    links_share(links);
    EACH_FIXED_POINT(surfaces)
        load[i] = vec_step(vec_scale(preconditioner->along, load[i]),
                           (preconditioner->normal - preconditioner->along) *
                               vec_dot(load[i], surfaces->normal[i]),
                           surfaces->normal[i]);
    for (const RigidCell *rigid = surfaces->cells; rigid < surfaces->cells + surfaces->cell_count;
         rigid++) {
        const double mobility =
            equation->slip.aligned +
            fmin(preconditioner->sheet, CELL_MOBILITY * rigid->body.radius / domain->viscosity);
        for (int i = 0; rigid_cell_is_free(rigid) && i < rigid->body.count; i++)
            load[rigid->first + i] = vec_scale(GAIN / mobility, load[rigid->first + i]);
    }
    const double short_wave_gain = SHORT_WAVE_GAIN * domain->viscosity / domain->spacing;
    for (int i = 0; i < surfaces->count; i++)
        load[i] = vec_step(load[i], short_wave_gain, links_laplacian(links, i));
    lubrication_add(&preconditioner->lubrication, surfaces, residual, LUBRICATION_GAIN, load);
    if (preconditioner->drift.x > 0) {
        remove_drift(preconditioner, surfaces, load);
        EACH_FIXED_POINT(surfaces)
            for (int a = 0; a < 3; a++)
                load[i].at[a] += preconditioner->drift.at[a] * drift.at[a];
    }
    surfaces_project(surfaces, load, NULL);
}

#include "forces/membranes.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/tweezers.h"
#include "membrane/viscous.h"
#include "models/shape.h"

/* In grid spacings for each step. No leak comes near it; it keeps the step linear for a cell that
 * starts with the wrong volume. */
static const double FASTEST_SWELLING = 0.02;

/* The theta of membrane/implicit.h. With a half, the wall's load can ring. */
static const double RECOIL = 1.0 / 3;

/* The least coupling that the solve gives a site at an opening. */
static const double LEAST_COUPLING = 1e-4;

Stresses membranes_stresses(const Membranes *membranes, const Member *member) {
    const State *state = membranes->state;
    const int first = cells_first_site(membranes->cells, member);
    return (Stresses){state->tension + first, (double *)(state->edge_tension + first),
                      state->strain_rate + first, state->deforming + first,
                      state->correction + first};
}

/* Stresses that this method does not follow must not outlast it. */
static void forget_stresses(const Membranes *self, const Member *member) {
    const Stresses kept = membranes_stresses(self, member);
    for (int i = 0; i < member->cell->sites.data; i++) {
        kept.tension[i] = NAN;
        kept.rates[i] = 0;
        kept.correction[i] = vec(0, 0, 0);
    }
    CLEAR(kept.along_edges, 3 * member->cell->sites.data);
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
    EACH_FLEXIBLE(cells, member) {
        const Cell *cell = member->cell;
        if (method->reference)
            forget_stresses(&self, member);
        self.all[member->index] = (Membrane){
            rest_shape_of(cell, operator_cache_stencils(cache, cell->sites.data)),
            elastic_moduli(cell), cell->pull > 0 ? tweezers_at_sites(cell) : NULL,
            NEW(Quad, rings_padded(cell->sites.data)), NEW(Quad, rings_padded(cell->sites.data))};
    }
    return self;
}

void membranes_close(Membranes *membranes) {
    for (int m = 0; m < membranes->cells->count; m++)
        FREE_ALL(membranes->all[m].pull, membranes->all[m].target, membranes->all[m].y);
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

/* A cell that has taken no step has none. */
static const real *take_tensions(const Stresses *kept, int count, real *tensions) {
    for (int i = 0; i < rings_padded(count); i++)
        tensions[i] = i < count && !isnan(kept->tension[i]) ? (real)kept->tension[i] : 0;
    return tensions;
}

/* Takes the nearest rigid motion out of a velocity, and returns it. */
static Twist take_twist(const Sheet *sheet, Quad *velocity) {
    const Twist twist = sheet_fit(sheet, velocity);
    sheet_add_twist(sheet, -1, twist, velocity);
    return twist;
}

/* -(lambda - 1) mu N y, with the y of the last step. The sum and the torque that quadrature leaves
 * are taken out, and the volume is that of the curved surface. */
void membranes_add_interior(Membranes *membranes, const Member *member, double sign) {
    const Cell *cell = member->cell;
    const Sheet *sheet = &member->sheet;
    if (cell->viscosity_ratio == 1)
        return;
    const int degree = interior_degree(cell->sites.data);
    Interior **interior = &membranes->interiors[degree];
    Quad *y = membranes->work[0], *force = membranes->work[1];
    if (!*interior)
        *interior = interior_new(degree);
    to_quads(membranes_stresses(membranes, member).deforming, cell->sites.data, y);
    take_twist(sheet, y);
    if (!interior_resistance(*interior, sheet, y, force))
        membranes->failed = member->index;
    const Twist excess = sheet_fit_forces(sheet, force);
    const Lanes multiple =
        lanes_of(sign * (1 - cell->viscosity_ratio) * membranes->cells->problem->domain.viscosity *
                 (1 + membranes->all[member->index].sums.bulge / sheet->volume));
    for (int i = 0; i < sheet->rings->count; i += LANES) {
        const Quads x = quads_load(sheet->point + i);
        quads_add(member->force + i,
                  triple_scale(multiple, triple_step(quads_load(force + i).v, -x.s,
                                                     sheet_twist_at(sheet, excess, x.v))));
    }
}

static void add_membrane(const Membranes *self, const Member *member) {
    Membrane *membrane = &self->all[member->index];
    const Cell *cell = member->cell;
    const Sheet *sheet = &member->sheet;
    const Stresses kept = membranes_stresses(self, member);
    const real *tensions = take_tensions(&kept, cell->sites.data, self->scalars[0]);
    elastic_add_tensions(sheet->rings, sheet_points_with(sheet, tensions, self->work[0]),
                         cell->membrane_viscosity > 0 ? kept.along_edges : NULL, member->force);
    for (int i = 0; i < cell->sites.data; i++)
        member->change[i] = -member->force[i];
    membrane->sums = elastic_add_forces(membrane->rest, &membrane->moduli, sheet->point,
                                        self->state->inner_pressure[member->index], member->force);

    const Triple body = triple_of(vec_scale(membrane->rest->area_scale, cell->body_force));
    for (int b = 0; vec_norm(cell->body_force) > 0 && b < sheet->rings->blocks; b++)
        quads_add(member->force + (ptrdiff_t)b * LANES,
                  triple_scale(membrane->rest->site_area[b], body));
    for (int i = 0; membrane->pull && i < cell->sites.data; i++)
        member->force[i][0] += (real)membrane->pull[i];
}

void membranes_find_forces(Membranes *membranes) {
    const Cells *cells = membranes->cells;
    EACH_FLEXIBLE(cells, member) {
        if (!membranes->method->reference)
            add_membrane(membranes, member);
        membranes_add_interior(membranes, member, 1);
        for (int i = 0; cells->applied && i < member->cell->sites.data; i++)
            member->force[i] += quad_of(cells->applied[cells_first_site(cells, member) + i], 0);
    }
}

void membranes_balance_pressure(const Membranes *membranes) {
    EACH_FLEXIBLE(membranes->cells, member) {
        const Sheet *sheet = &member->sheet;
        Lanes outward = {0}, area = {0};
        for (int i = 0; i < sheet->rings->count; i += LANES) {
            const Quads normal = quads_load(sheet->normal + i);
            const Lanes weight = normal.s * lanes_inverse(quads_load(sheet->point + i).s);
            outward += weight * triple_dot(normal.v, quads_load(member->force + i).v);
            area += weight * normal.s;
        }
        const double pressure = membranes->all[member->index].pressure =
            -lanes_sum(outward) / lanes_sum(area);
        for (int i = 0; i < sheet->rings->count; i += LANES) {
            const Quads normal = quads_load(sheet->normal + i);
            quads_add(member->force + i, triple_scale((real)pressure * normal.s, normal.v));
        }
        if (membranes->subgrid)
            subgrid_add_own(membranes->subgrid, member, membranes->work[0]);
    }
}

/* Carreau's law, nu = nu0 (1 + 2 D:D / rate^2)^((n - 1) / 2), with the D of the last step. It makes
 * up for the area that flat triangles lack. */
static const real *take_viscosities(const Cell *cell, const Stresses *kept, double area_scale,
                                    real *viscosities) {
    const real power = (real)((cell->flow_index - 1) / 2);
    for (int i = 0; i < rings_padded(cell->sites.data); i++)
        viscosities[i] = (real)(area_scale * cell->membrane_viscosity);
    for (int i = 0; cell_thins(cell) && i < cell->sites.data; i++)
        viscosities[i] *= BY_PRECISION(powf, pow)(
            (real)(1 + kept->rates[i] / square(cell->thinning_rate)), power);
    return viscosities;
}

static const real *take_couplings(const Cells *cells, const Member *member, real *couplings) {
    if (!cells->passages[member->index].opening)
        return NULL;
    for (int i = 0; i < rings_padded(member->cell->sites.data); i++)
        couplings[i] = i < member->cell->sites.data
                           ? (real)fmax(LEAST_COUPLING,
                                        cells_coupling(cells, member->index, member->position[i]))
                           : 1;
    return couplings;
}

static double swelling_of(const Membranes *self, const Member *member, double dt) {
    const Membrane *membrane = &self->all[member->index];
    const double lack = shape_kept_volume(member->cell) / membrane->rest->volume_scale -
                        (member->sheet.volume + membrane->sums.bulge),
                 most =
                     FASTEST_SWELLING * self->cells->problem->domain.spacing * member->sheet.area;
    return clamp(lack, -most, most) / dt;
}

static void set_motion(const Membranes *self, const Member *member) {
    const Membrane *membrane = &self->all[member->index];
    COPY(member->motion, membrane->y, member->sheet.rings->blocks * LANES);
    sheet_add_twist(&member->sheet, 1, membrane->twist, member->motion);
}

/* Its arrays are work space, which lasts until the next call. */
static Implicit problem_of(const Membranes *membranes, const Member *member, const Springs *springs,
                           double dt) {
    const Membrane *membrane = &membranes->all[member->index];
    const Cell *cell = member->cell;
    const Domain *domain = &membranes->cells->problem->domain;
    const Stresses kept = membranes_stresses(membranes, member);
    const int sites = cell->sites.data;
    const double caution = (1 - RECOIL) * (membranes->method->scheme == SCHEME_RK2 ? 2 : 1);
    Quad *recoiled = membranes->work[2];
    to_quads(kept.correction, sites, recoiled);
    for (int i = 0; i < sites; i++)
        recoiled[i] = membrane->target[i] - (real)RECOIL * recoiled[i];
    return (Implicit){
        &member->sheet,
        membrane->rest,
        &membrane->moduli,
        dt,
        1 / (caution * member_mobility(member, domain)),
        domain->viscosity / (caution * member_interior_share(member) * domain->spacing),
        domain->spacing,
        take_tensions(&kept, sites, membranes->scalars[0]),
        take_viscosities(cell, &kept, membrane->rest->area_scale, membranes->scalars[1]),
        take_couplings(membranes->cells, member, membranes->scalars[2]),
        recoiled,
        member->change,
        member->force,
        method_has_guard(membranes->method, GUARD_VOLUME),
        swelling_of(membranes, member, dt),
        springs,
        1 / (caution * member_rigid_mobility(member, domain))};
}

Residual membranes_begin(const Membranes *membranes, const Member *member, const Springs *springs,
                         double dt, ImplicitWork *work) {
    const Implicit problem = problem_of(membranes, member, springs, dt);
    return implicit_begin(work, &problem, membranes->all[member->index].y);
}

void membranes_end(const Membranes *membranes, const Member *member, const ImplicitWork *work) {
    implicit_end(work, membranes->all[member->index].y);
    set_motion(membranes, member);
}

void membranes_follow_fluid(Membranes *membranes, double dt) {
    EACH_FLEXIBLE(membranes->cells, member) {
        Membrane *membrane = &membranes->all[member->index];
        const int count = member->cell->sites.data;
        const real share = (real)member_interior_share(member);
        Quad *target = membrane->target, *y = membrane->y;
        to_quads(member->velocity, count, target);
        to_quads(membranes_stresses(membranes, member).deforming, count, y);
        membrane->twist = take_twist(&member->sheet, target);
        if (share < 1)
            take_twist(&member->sheet, y);
        for (int i = 0; share < 1 && i < count; i++)
            target[i] = y[i] + share * (target[i] - y[i]);
        if (membranes->method->reference) {
            COPY(y, target, count);
        } else {
            const Implicit problem = problem_of(membranes, member, NULL, dt);
            const int iterations = implicit_solve(membranes->solver, &problem, y);
            membranes->failed = iterations < 0 ? member->index : membranes->failed;
            membranes->iterations += iterations;
            membranes->solves++;
        }
        set_motion(membranes, member);
    }
}

static void keep_stresses(const Membranes *self, const Member *member) {
    const Membrane *membrane = &self->all[member->index];
    const Stresses kept = membranes_stresses(self, member);
    for (int i = 0; i < member->cell->sites.data; i++)
        kept.tension[i] = membrane->y[i][3];
    self->state->inner_pressure[member->index] = membrane->pressure;
    if (member->cell->membrane_viscosity == 0)
        return;
    const real *viscosities =
        take_viscosities(member->cell, &kept, membrane->rest->area_scale, self->scalars[1]);
    viscous_stress(member->sheet.rings,
                   sheet_points_with(&member->sheet, viscosities, self->work[2]), membrane->y,
                   kept.along_edges, kept.rates);
}

/* The rigid motion is followed exactly, so that turning strains no membrane; but --reference
 * takes the paper's straight step. */
static void move_sites(const Membranes *self, const Member *member, double dt) {
    const Membrane *membrane = &self->all[member->index];
    const Twist twist = twist_step(membrane->twist, 1, member->yield);
    const Stresses kept = membranes_stresses(self, member);
    const Vec centre = vec_add(member->sheet.origin, member->sheet.centre),
              moved = vec_step(centre, dt, twist.velocity);
    const Matrix turn = twist_rotation(twist, self->method->reference ? 0 : dt);
    const Vec spin = vec_scale(self->method->reference ? dt : 0, twist.spin);
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Vec arm = matrix_apply(turn, vec_sub(member->position[i], centre));
        kept.deforming[i] = matrix_apply(turn, quad_vec(membrane->y[i]));
        kept.correction[i] = matrix_apply(turn, quad_vec(membrane->y[i] - membrane->target[i]));
        member->position[i] =
            vec_add(moved, vec_add(vec_step(arm, dt, kept.deforming[i]), vec_cross(spin, arm)));
        member->velocity[i] =
            vec_add(vec_add(twist.velocity, vec_cross(twist.spin, arm)), kept.deforming[i]);
    }
}

void membranes_move(const Membranes *membranes, double dt) {
    EACH_FLEXIBLE(membranes->cells, member) {
        if (!membranes->method->reference)
            keep_stresses(membranes, member);
        move_sites(membranes, member, dt);
    }
}

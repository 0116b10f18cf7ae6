#include "control/stability.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/units.h"
#include "control/step_bounds.h"
#include "membrane/surface.h"
#include "models/shape.h"

/* In grid spacings per step: a velocity's oscillation. DIVERGED_OSCILLATION folds a membrane. */
static const double UNSTABLE_OSCILLATION = 0.05, DIVERGED_OSCILLATION = 0.5;

/* In grid spacings per step: twice and four times the most that the automatic step aims at. */
static const double UNSTABLE_TRAVEL = 3, DIVERGED_TRAVEL = 6;

/* A flow this many times faster than its driving explains has diverged, if it also exceeds
 * DIVERGED_TRAVEL. */
static const double UNEXPLAINED_SPEED = 10;

/* A site's area over its stress-free area. Only a membrane that keeps its area gets the warning,
 * which starts at 1 / sqrt(3): below that, Skalak's law resists less with every further loss. */
static const double WARNING_DILATION = 0.58, DIVERGED_DILATION = 0.02;

/* The relative change of a cell's volume within one cycle. Leaks are a thousand times smaller. */
static const double DIVERGED_VOLUME_CHANGE = 0.03;

/* The relative gain of area at which a lipid bilayer tears; and one over a cortex, once its
 * wrinkles are used up. */
static const double TEARING = 0.04, TEARING_WITH_CORTEX = 1;

/* In radians: the mean tilt of a site's triangles at an unresolved fold, and at a resolved one. */
static const double SHARP_FOLD = 0.75, RESOLVED_FOLD = 0.35;

Stability stability_new(const Simulation *simulation) {
    Stability self = {.expected_speed = step_bounds_flow_speed(simulation->problem,
                                                               inflows_peaks(simulation->network))};
    stability_fit(&self, simulation);
    return self;
}

void stability_fit(Stability *stability, const Simulation *simulation) {
    const int count = simulation->cells.site_count + simulation->wall.count;
    stability_free(stability);
    *stability = (Stability){NEW(Vec, count), NEW(Vec, count), .reversal = NEW(double, count),
                             .expected_speed = stability->expected_speed};
}

void stability_free(Stability *stability) {
    FREE_ALL(stability->velocity, stability->change, stability->reversal);
}

/* A bond that breaks or a contact that slips jolts the flow, which then reverses once. So only two
 * reversals in a row count as an oscillation. */
static void observe(Stability *self, int first, const Vec *velocity, int count, double dt) {
    double worst = square(self->oscillation / dt);
    for (int i = first; i < first + count; i++) {
        const Vec change = vec_sub(velocity[i - first], self->velocity[i]);
        const double now = -vec_dot(change, self->change[i]);
        const double reversal = self->reversal[i] < now ? self->reversal[i] : now;
        self->reversal[i] = self->seen >= 2 ? now : 0;
        if (self->seen >= 2 && worst < INFINITY && !(reversal <= worst)) {
            worst = worse(worst, reversal);
            self->oscillation_at = i;
        }
        self->change[i] = change;
        self->velocity[i] = velocity[i - first];
    }
    self->oscillation = sqrt(worst) * dt;
}

void stability_forget(Stability *stability) {
    stability->seen = 0;
    stability->oscillation = 0;
}

void stability_observe(Stability *stability, const Simulation *simulation, double dt) {
    const Cells *cells = &simulation->cells;
    observe(stability, 0, cells->velocity, cells->site_count, dt);
    observe(stability, cells->site_count, simulation->state.wall_velocity, simulation->wall.count,
            dt);
    stability->seen++;
}

typedef struct {
    char text[64];
} PlaceText;

static PlaceText place_of(const Simulation *simulation, Vec point) {
    const Vec folded = domain_fold(&simulation->problem->domain, point);
    PlaceText place;
    snprintf(place.text, sizeof place.text, "(%.3g, %.3g, %.3g) um", folded.x, folded.y, folded.z);
    return place;
}

/* Returns a diagnosis whose message starts with the site's body and position. The position is that
 * at the last refresh, since the present one may have diverged. */
__attribute__((format(printf, 4, 5))) static Diagnosis diagnose_site(const Simulation *simulation,
                                                                     int site, Condition condition,
                                                                     const char *format, ...) {
    const Cells *cells = &simulation->cells;
    const WallPoints *points = &simulation->wall;
    Diagnosis diagnosis = {condition};
    int used;
    if (site >= cells->site_count) {
        const Vec anchor = points->wall->anchor[points->index[site - cells->site_count]];
        used = snprintf(diagnosis.message, sizeof diagnosis.message, "the wall near %s ",
                        place_of(simulation, anchor).text);
    } else {
        const LocalCell *local = cells->locals + cells->count - 1;
        while (cells_first_site(cells, local) > site)
            local--;
        used = snprintf(diagnosis.message, sizeof diagnosis.message, "cell %d (%s) near %s ",
                        local->cell->identity, KIND_NAMES[local->cell->kind],
                        place_of(simulation, cells->at_refresh[site]).text);
    }
    va_list values;
    va_start(values, format);
    vsnprintf(diagnosis.message + used, sizeof diagnosis.message - (size_t)used, format, values);
    va_end(values);
    return diagnosis;
}

/* Returns the worst diagnosis of any rank, on every rank. */
static Diagnosis worst_of_ranks(Diagnosis diagnosis) {
    double key = (double)diagnosis.condition * ranks_count() + ranks_this();
    ranks_max(&key, 1);
    if (key < ranks_count())
        return diagnosis;
    ranks_broadcast_from((int)key % ranks_count(), &diagnosis, sizeof diagnosis);
    return diagnosis;
}

Diagnosis stability_check_motion(Stability *stability, const Simulation *simulation, double dt) {
    const Domain *domain = &simulation->problem->domain;
    Vec fastest = vec(0, 0, 0);
    const double speed = fluid_largest(simulation->fluid, simulation->fluid->velocity, &fastest);
    const double travel = speed * dt / domain->spacing,
                 oscillation = stability->oscillation / domain->spacing;
    /* Without walls, a driven flow accelerates without limit. */
    const double gained = domain->periodic ? fabs(domain->pressure_gradient) *
                                                 simulation->state.time / domain->density
                                           : 0;
    const bool runaway = travel > DIVERGED_TRAVEL &&
                         speed > UNEXPLAINED_SPEED * (stability->expected_speed + gained);
    /* Only moving cells cross the grid; plasma alone has no limit on its travel in a step. */
    const bool too_far = travel > UNSTABLE_TRAVEL &&
                         simulation->cells.with[MOTION_FIXED] < simulation->problem->cell_count;
    const Condition by_speed = runaway ? DIVERGED : too_far ? UNSTABLE : HEALTHY;
    const Condition by_oscillation = oscillation > DIVERGED_OSCILLATION   ? DIVERGED
                                     : oscillation > UNSTABLE_OSCILLATION ? UNSTABLE
                                                                          : HEALTHY;
    Diagnosis diagnosis = {by_speed};
    if (by_oscillation > HEALTHY && by_oscillation >= by_speed)
        diagnosis = diagnose_site(simulation, stability->oscillation_at, by_oscillation,
                                  "oscillates from step to step");
    else if (by_speed > HEALTHY)
        snprintf(diagnosis.message, sizeof diagnosis.message,
                 "the flow near %s has reached %.3g mm/s", place_of(simulation, fastest).text,
                 speed * IN_MM_PER_S);
    stability->oscillation = 0;
    return worst_of_ranks(diagnosis);
}

Diagnosis stability_check_volumes(const Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    Diagnosis diagnosis = {HEALTHY};
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const int count = local->cell->sites.data;
        const double ratio = surface_flat_volume(local->position, count) /
                             surface_flat_volume(local->at_refresh, count);
        if (!(fabs(ratio - 1) <= DIVERGED_VOLUME_CHANGE))
            diagnosis =
                diagnose_site(simulation, cells_first_site(cells, local), DIVERGED,
                              "has changed its volume by a factor of %.3g within one cycle", ratio);
    }
    return worst_of_ranks(diagnosis);
}

/* Returns a flexible cell's most compressed site, or its most stretched one if that has diverged.
 * Sets `dilation` to the site's area over its stress-free area. */
static int most_dilated(const LocalCell *local, const RestShape *rest, double *dilation) {
    const real *rest_area = (const real *)rest->site_area;
    double extreme[2] = {1, 1};
    int site[2] = {0};
    for (int i = 0; i < local->cell->sites.data; i++) {
        const double ratio = local->mesh.point[i][3] / rest_area[i];
        const int grew = !(ratio < 1);
        if (grew ? !(ratio <= extreme[1]) : ratio < extreme[0]) {
            extreme[grew] = ratio;
            site[grew] = i;
        }
    }
    const int worst = !(extreme[1] < 1 / DIVERGED_DILATION);
    *dilation = extreme[worst];
    return site[worst];
}

Diagnosis stability_check_membranes(const Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    Diagnosis diagnosis = {HEALTHY};
    EACH_LOCAL_CELL(cells, local) {
        if (cell_is_rigid(local->cell))
            continue;
        double dilation = 1;
        const int site =
            most_dilated(local, simulation->membranes.all[local->index].rest, &dilation);
        const Condition condition = !(local->mesh.volume > 0 && dilation > DIVERGED_DILATION &&
                                      dilation < 1 / DIVERGED_DILATION)
                                        ? DIVERGED
                                    : cell_keeps_area(local->cell) && dilation < WARNING_DILATION
                                        ? WARNING
                                        : HEALTHY;
        if (condition > diagnosis.condition)
            diagnosis = diagnose_site(simulation, cells_first_site(cells, local) + site, condition,
                                      "has %.2g times its area", dilation);
    }
    return worst_of_ranks(diagnosis);
}

Diagnosis stability_check_contact(const Simulation *simulation) {
    const Overlap deepest = simulation->near ? simulation->near->deepest : (Overlap){0};
    return worst_of_ranks(deepest.gap < 0 ? diagnose_site(simulation, deepest.site, WARNING,
                                                          "has passed %.2g um into another surface",
                                                          -deepest.gap)
                                          : (Diagnosis){HEALTHY});
}

static double tearing_gain(const Cell *cell) {
    return cell_keeps_area(cell)                                  ? TEARING
           : cell->kind == KIND_WBC && cell->cortical_tension > 0 ? TEARING_WITH_CORTEX
                                                                  : INFINITY;
}

bool stability_note_tearing(const Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    Diagnosis diagnosis = {HEALTHY};
    EACH_LOCAL_CELL(cells, local) {
        if (cell_is_rigid(local->cell))
            continue;
        const double gain = local->mesh.area *
                                simulation->membranes.all[local->index].rest->area_scale /
                                shape_area(local->cell) -
                            1;
        if (gain > tearing_gain(local->cell))
            diagnosis = diagnose_site(
                simulation, cells_first_site(cells, local), WARNING,
                "has %.1f%% more area than without stress; a real membrane would tear at %g%%",
                100 * gain, 100 * tearing_gain(local->cell));
    }
    diagnosis = worst_of_ranks(diagnosis);
    if (diagnosis.condition == WARNING && ranks_is_root())
        note("at %s, %s", units_show_time(simulation->state.time).text, diagnosis.message);
    return diagnosis.condition == WARNING;
}

bool stability_note_folds(const Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    double least = cos(SHARP_FOLD);
    int site = -1;
    EACH_LOCAL_CELL(cells, local)
        for (int i = 0; !cell_is_rigid(local->cell) && i < local->cell->sites.data; i++)
            if (local->mesh.normal[i][3] < least * local->mesh.point[i][3] &&
                cells_coupling(cells, local->index, local->position[i]) == 1) {
                least = local->mesh.normal[i][3] / local->mesh.point[i][3];
                site = cells_first_site(cells, local) + i;
            }
    const double spacing = cells->problem->domain.spacing * RESOLVED_FOLD / acos(least);
    const Diagnosis found = worst_of_ranks(
        site < 0 ? (Diagnosis){HEALTHY}
                 : diagnose_site(simulation, site, WARNING,
                                 "has a fold that is too sharp for its sites; it needs those of a "
                                 "spacing of %.2g um or less",
                                 spacing));
    if (found.condition == WARNING && ranks_is_root())
        note("at %s, %s", units_show_time(simulation->state.time).text, found.message);
    return found.condition == WARNING;
}

Diagnosis stability_check_rigid(const Simulation *simulation) {
    Rigid *rigid = simulation->rigid;
    Diagnosis diagnosis = {rigid && rigid->failed ? DIVERGED : HEALTHY};
    if (diagnosis.condition == HEALTHY)
        return diagnosis;
    const Problem *problem = simulation->problem;
    snprintf(diagnosis.message, sizeof diagnosis.message, "%s fails to meet the no-slip condition",
             !wall_is_rigid(&problem->wall) ? "a rigid cell"
             : problem_cells_with(problem, MOTION_FLEXIBLE) == problem->cell_count
                 ? "the wall"
                 : "the wall or a rigid cell");
    rigid->failed = false;
    return diagnosis;
}

Diagnosis stability_check_solves(Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    const int failed = simulation->membranes.failed;
    simulation->membranes.failed = -1;
    return worst_of_ranks(
        failed < 0 ? (Diagnosis){HEALTHY}
                   : diagnose_site(simulation, cells_first_site(cells, &cells->locals[failed]),
                                   DIVERGED, "has a shape whose forces cannot be solved for"));
}

Diagnosis stability_check_force(const Simulation *simulation, double dt) {
    const Domain *domain = &simulation->problem->domain;
    const double longest = sqrt(domain->spacing * domain->density / simulation->largest_force) / 4;
    Diagnosis diagnosis = {dt <= longest ? HEALTHY : FORCE_LIMITED};
    snprintf(diagnosis.message, sizeof diagnosis.message,
             "the force near %s allows only a step of %s by --stop-on-force",
             place_of(simulation, simulation->largest_force_at).text,
             units_show_time(longest).text);
    return worst_of_ranks(diagnosis);
}

#include "job/end_notes.h"

#include <stdlib.h>

#include "base/fail.h"
#include "gaps/crossing.h"
#include "membrane/volume.h"
#include "models/shape.h"

/* A cell that contact pushes for this share of its time rests on it, and not on a film. */
static const double RESTING_SHARE = 0.1;

/* A relative change of a cell's volume. It is above the error of volume_of_cell. */
static const double NOTED_LEAK = 0.02;

static void note_contact(const Simulation *simulation) {
    const State *state = &simulation->state;
    double sums[3] = {0}; /* of the cells that rest on it: their count, time pushed, and time */
    for (int m = 0; m < simulation->cells.count; m++)
        if (state->acted_in_run[GUARD_CONTACT][m] > RESTING_SHARE * state->time_present[m]) {
            sums[0]++;
            sums[1] += state->acted_in_run[GUARD_CONTACT][m];
            sums[2] += state->time_present[m];
        }
    ranks_sum(sums, 3);
    if (sums[0] > 0 && ranks_is_root())
        note("contact pushed %g cell%s for %.3g%% of the time, so the result may depend on its "
             "range of %g um; repeat it with another --contact-range, and see ib-analyze guards",
             sums[0], sums[0] > 1 ? "s" : "", 100 * sums[1] / sums[2],
             simulation->method.contact_range);
}

static void note_leaks(const Simulation *simulation) {
    if (method_has_guard(&simulation->method, GUARD_VOLUME))
        return;
    double count = 0, worst = 0;
    EACH_LOCAL_CELL(&simulation->cells, local) {
        const double change = cell_is_rigid(local->cell)
                                  ? 0
                                  : fabs(volume_of_cell(local->cell, local->position) /
                                             shape_kept_volume(local->cell) -
                                         1);
        count += change > NOTED_LEAK;
        worst = fmax(worst, change);
    }
    ranks_sum(&count, 1);
    ranks_max(&worst, 1);
    if (count > 0 && ranks_is_root())
        note("the volume of %g cell%s is off by up to %.2g%%, as nothing kept it; use a finer "
             "grid%s",
             count, count > 1 ? "s" : "", 100 * worst,
             simulation->method.reference ? "" : ", or the volume guard");
}

static void note_crossing(const Simulation *simulation) {
    Problem now = *simulation->problem;
    now.domain.images.offset = simulation->state.image_offset;
    char *crossing = crossing_find(&now, simulation->partition, simulation->state.position, 0);
    if (crossing && ranks_is_root())
        note("at the end, %s; find when it began with ib-analyze gaps, and use %s", crossing,
             method_has_guard(&simulation->method, GUARD_CONTACT) ? "a finer grid"
                                                                  : "the contact guard");
    free(crossing);
}

static void note_unsolved_solutes(const Solutes *solutes) {
    if (solutes && solutes_misses(solutes) > 0 && ranks_is_root())
        note("the solutes' solve missed its tolerance %g times, so their fields may be wrong; give "
             "a shorter --dt",
             solutes_misses(solutes));
}

void end_notes_threats(const Simulation *simulation) {
    note_unsolved_solutes(simulation->solutes);
    note_contact(simulation);
    note_leaks(simulation);
    note_crossing(simulation);
}

void end_notes_timing(const Simulation *simulation) {
    const Pcg *pcg = simulation->fluid->pcg;
    timing_print(&simulation->timing);
    if (simulation->rigid)
        timing_print_row("rigid_solves",
                         simulation->rigid->solver.responses /
                             fmax(1, (double)simulation->timing.steps),
                         "1/step");
    double solves[2] = {simulation->membranes.iterations, simulation->membranes.solves};
    ranks_sum(solves, 2);
    if (solves[1] > 0)
        timing_print_row("membrane_iterations", solves[0] / solves[1], "1/solve");
    if (simulation->solutes)
        timing_print_row("solute_iterations",
                         solutes_iterations(simulation->solutes) /
                             fmax(1, (double)simulation->timing.steps),
                         "1/step");
    if (simulation->near)
        timing_print_row("contact_passes",
                         simulation->joint.passes / fmax(1, (double)simulation->timing.steps),
                         "1/step");
    if (pcg && pcg->poisson.solves > 0) {
        timing_print_row("helmholtz_iterations", pcg->helmholtz.iterations / pcg->helmholtz.solves,
                         "1/solve");
        timing_print_row("poisson_iterations", pcg->poisson.iterations / pcg->poisson.solves,
                         "1/solve");
    }
}

#include "job/end_notes.h"

#include <stdlib.h>

#include "base/text.h"
#include "gaps/crossing.h"

void end_notes_guards(const Simulation *simulation) {
    const State *state = &simulation->state;
    double acted[GUARDS + 1] = {0}, *present = &acted[GUARDS];
    for (int m = 0; m < simulation->cells.count; m++) {
        for (int g = 0; g < GUARDS; g++)
            acted[g] += state->acted_in_run[g][m];
        *present += state->time_present[m];
    }
    ranks_sum(acted, GUARDS + 1);
    char *list = NULL;
    for (GuardCode g = 0; g < GUARDS; g++)
        if (acted[g] > 0 && (g == GUARD_CONTACT || g == GUARD_VOLUME))
            text_append(&list, "%s%s %.3g%%", list ? ", " : "",
                        g == GUARD_CONTACT ? "contact pushed" : "the volume was corrected",
                        100 * acted[g] / *present);
    if (list && ranks_is_root())
        note("guards acted, for this share of a cell's time: %s; see ib-analyze guards", list);
    free(list);
}

void end_notes_crossing(const Simulation *simulation) {
    char *crossing =
        crossing_find(simulation->problem, simulation->partition, simulation->state.position, 0);
    if (crossing && ranks_is_root())
        note("at the end, %s; see ib-analyze gaps", crossing);
    free(crossing);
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

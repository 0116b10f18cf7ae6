/* The report on the flow and the cells through each opening of a vessel. */
#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/units.h"
#include "reports/reports.h"

typedef struct {
    double volume, rbc_volume, rbcs, platelets;
} Entered;

typedef struct {
    Entered first;
    double pressure, frames;
} Tally;

static Entered entered_since(const Frame *frame, int k, Entered before) {
    return (Entered){
        frame->entered_volume[k] - before.volume, frame->entered_red[k] - before.rbc_volume,
        frame->entered_rbcs[k] - before.rbcs, frame->entered_platelets[k] - before.platelets};
}

/* The amount of a solute that has entered at an opening, as the present frame has it. */
static double solute_entered(const Trajectory *trajectory, const Solute *solute, int k) {
    const Problem *problem = trajectory->problem;
    const int s = problem_find_solute(problem, solute->name);
    return s == NO_SOLUTE ? 0 : trajectory->frame.solute_passed[s * problem->opening_count + k];
}

/* With a single frame, the totals are those since the vessel was made. */
void report_openings(Trajectory *trajectory, Table *table) {
    const Problem *problem = trajectory->problem;
    const Frame *frame = &trajectory->frame;
    REQUIRE(problem->domain.is_open, "'%s' has no openings; the report for a periodic box is flow",
            trajectory->reader.file.name);
    Tally *tallies = NEW(Tally, problem->opening_count);
    trajectory_open_run_with(trajectory, trajectory->last);
    const SoluteColumns columns = solute_columns_new(trajectory, trajectory->run);
    double *at_first = NEW(double, (int64_t)columns.count * problem->opening_count);
    const double duration =
        trajectory->times[trajectory->last] - trajectory->times[trajectory->first];
    while (trajectory_next(trajectory))
        for (int k = 0; k < problem->opening_count; k++) {
            const bool is_first = trajectory->index == trajectory->first;
            for (int s = 0; is_first && duration > 0 && s < columns.count; s++)
                at_first[k * columns.count + s] =
                    solute_entered(trajectory, &columns.solutes[s], k);
            if (is_first && duration > 0)
                tallies[k].first = entered_since(frame, k, (Entered){0});
            else if (!isnan(frame->opening_pressure[k])) {
                tallies[k].pressure += frame->opening_pressure[k];
                tallies[k].frames++;
            }
        }
    solute_columns_header(
        &columns, table,
        "opening x_um y_um z_um diameter_um flow_rate_um3_s pressure_pa rbc_count "
        "platelet_count discharge_hematocrit",
        "amol_s");
    for (int k = 0; k < problem->opening_count; k++) {
        const Opening *opening = &problem->openings[k];
        const Entered net = entered_since(frame, k, tallies[k].first);
        TABLE_NUMBERS(table, k, opening->centre.x, opening->centre.y, opening->centre.z,
                      opening_diameter(opening),
                      (duration > 0 ? net.volume / duration : frame->inflow[k]) * IN_PER_S,
                      tallies[k].pressure / tallies[k].frames * IN_PA, fabs(net.rbcs),
                      fabs(net.platelets), net.rbc_volume / net.volume);
        for (int s = 0; s < columns.count; s++)
            TABLE_NUMBERS(table, (solute_entered(trajectory, &columns.solutes[s], k) -
                                  at_first[k * columns.count + s]) *
                                     IN_PER_S / (duration > 0 ? duration : frame->time));
        table_end_row(table);
    }
    FREE_ALL(tallies, at_first, columns.solutes);
}

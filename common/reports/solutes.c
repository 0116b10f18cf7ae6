/* The report on the solutes' amounts and spread, and their columns in other reports. */
#include "analysis/concentration.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "reports/reports.h"

void report_solutes(Trajectory *trajectory, Table *table) {
    const Problem *problem = trajectory->problem;
    const Frame *frame = &trajectory->frame;
    trajectory_open_run_with(trajectory, trajectory->last);
    REQUIRE(problem->solute_count > 0, "'%s' has no solute; cell-gen solute adds one",
            trajectory->reader.file.name);
    table_header(table, "time_us solute amount_amol inside_amol entered_amol left_amol made_amol "
                        "used_amol x_um y_um z_um var_x_um2 var_y_um2 var_z_um2 "
                        "tissue_amol restored_amol");
    bool is_unmeasured = false;
    while (trajectory_next(trajectory))
        for (int s = 0; s < problem->solute_count; s++) {
            const Vec centre = frame->solute_centre[s], variance = frame->solute_variance[s];
            TABLE_NUMBERS(table, frame->time);
            table_text(table, problem->solutes[s].name);
            TABLE_ROW(table, frame->amount[s], frame->inside_amount[s], frame->entered[s],
                      frame->left[s], frame->made[s], frame->used[s], centre.x, centre.y, centre.z,
                      variance.x, variance.y, variance.z, frame->tissue_amount[s],
                      frame->restored[s]);
            is_unmeasured |= isnan(frame->amount[s]);
        }
    if (is_unmeasured)
        note("the amounts of a new or changed scene are found when a run starts; ibstep --every "
             "records that frame too");
}

SoluteColumns solute_columns_new(Trajectory *trajectory, int run) {
    const int open = trajectory->run;
    trajectory_open_run(trajectory, run);
    const Problem *problem = trajectory->problem;
    const SoluteColumns self = {problem->solute_count, NEW(Solute, problem->solute_count)};
    for (int s = 0; s < self.count; s++)
        self.solutes[s] = problem->solutes[s];
    trajectory_open_run(trajectory, open);
    return self;
}

void solute_columns_header(const SoluteColumns *columns, Table *table, const char *names,
                           const char *suffix) {
    char *all = text_format("%s", names);
    for (const Solute *solute = columns->solutes; solute < columns->solutes + columns->count;
         solute++)
        text_append(&all, " %s_%s", solute->name, suffix ? suffix : concentration_suffix(solute));
    table_header(table, all);
    free(all);
}

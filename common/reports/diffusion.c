/* The report on how cells spread across the flow. */
#include "analysis/diffusion.h"
#include "base/fail.h"
#include "base/numbers.h"
#include "cli/inputs.h"
#include "reports/reports.h"

const Option DIFFUSION_OPTIONS[] = {
    {"--lag", OPTION_QUANTITY, "T",
     "the mean square displacement's slope is taken from this lag to twice it", DIM_TIME,
     SIGN_POSITIVE, .usual = "5 units of strain, but at most a quarter of the frames' span",
     .example = "50ms"},
    {0},
};

/* A cell's encounter with a neighbour lasts about this strain. */
static const double ENCOUNTER_STRAIN = 5;

static double choose_lag(const Args *args, const Trajectory *trajectory) {
    const Domain *domain = &trajectory->problem->domain;
    const double span = trajectory->times[trajectory->last] - trajectory->times[trajectory->first],
                 rate = fabs(domain_shear_rate(domain)),
                 lag = args_quantity_or(args, "--lag", fmin(ENCOUNTER_STRAIN / rate, span / 4));
    REQUIRE(trajectory_length(trajectory) > 2,
            "'%s' has %d frames at those times, and a diffusivity needs many; ibstep --every "
            "records them",
            trajectory->reader.file.name, trajectory_length(trajectory));
    REQUIRE(!time_before(span, 2 * lag), "--lag %s is over half of the frames' span, %s",
            units_show_time(lag).text, units_show_time(span).text);
    if (rate > 0 && rate * lag < ENCOUNTER_STRAIN * (1 - 1e-6))
        note("the lag is a strain of %.2g, and a cell's encounters last about %g, so these are not "
             "yet diffusivities; run for longer",
             rate * lag, ENCOUNTER_STRAIN);
    if (time_before(lag, span / (trajectory_length(trajectory) - 1)))
        note("the frames are further apart than the lag, so these values are too small; give a "
             "longer --lag");
    return lag;
}

void report_diffusion(const Args *args, Table *table) {
    Trajectory trajectory;
    inputs_open_cells(&trajectory, args);
    const double lag = choose_lag(args, &trajectory);
    Paths paths = diffusion_paths(&trajectory);
    table_header(table, "kind label cells dy_um2_s dz_um2_s dy_error_um2_s dz_error_um2_s lag_us");
    for (int p = 0; p < paths.population_count; p++) {
        const Diffusivity d = diffusion_of(&paths, p, lag);
        table_text(table, KIND_NAMES[paths.populations[p].kind]);
        table_text(table, table_label(paths.populations[p].label));
        TABLE_ROW(table, d.cells, d.value.y * IN_PER_S, d.value.z * IN_PER_S, d.error.y * IN_PER_S,
                  d.error.z * IN_PER_S, lag);
    }
    diffusion_free(&paths);
    trajectory_close(&trajectory);
}

/* The report on one point of the fluid. */
#include "analysis/probe.h"
#include "analysis/concentration.h"
#include "base/fail.h"
#include "base/numbers.h"
#include "cli/inputs.h"
#include "gaps/boundaries.h"
#include "reports/reports.h"
#include <stdlib.h>

const Option PROBE_OPTIONS[] = {
    {"--at", OPTION_VECTOR, "X,Y,Z", "the point", DIM_LENGTH, .required = true},
    {0},
};

/* Returns whether the point is in the blood. Exits with an error if it is outside the box. */
static bool check_point(const Problem *problem, Vec point) {
    const Vec size = domain_size(&problem->domain);
    for (int a = 0; a < 3; a++)
        REQUIRE(point.at[a] >= 0 && point.at[a] <= size.at[a] * (1 + 1e-9),
                "--at has %c = %g um, outside the box, which goes from 0 to %g", "xyz"[a],
                point.at[a], size.at[a]);
    Boundaries boundaries = boundaries_closed(problem);
    const bool in_blood = problem->wall.count == 0 ||
                          boundaries_distance(&boundaries, point) > -problem->domain.spacing / 10;
    boundaries_free(&boundaries);
    if (!in_blood)
        note("the point is behind the wall, where the fluid is not blood");
    return in_blood;
}

/* Fields need not be stored at the times of frames, so --from and --to are applied here. */
void report_probe(const Args *args, Table *table) {
    Trajectory runs;
    inputs_open_runs(&runs, args);
    const Reader *reader = &runs.reader;
    const Vec point = args_vector(args, "--at");
    const double downstream =
        check_point(runs.problem, point) ? point.x - domain_size(&runs.problem->domain).x / 2 : 0;
    const double from = args_quantity_or(args, "--from", 0),
                 to = args_quantity_or(args, "--to", 1e30);
    const SoluteColumns columns = solute_columns_new(&runs, runs.run_count - 1);
    double last_time = -1;
    for (int run = 0; run < runs.run_count; run++) {
        trajectory_open_run(&runs, run);
        for (int f = 0; f < reader->field_count; f++) {
            const double time = reader->field_times[f];
            if (!time_before(last_time, time) || time_before(time, from) || time_before(to, time))
                continue;
            if (last_time < 0)
                solute_columns_header(&columns, table,
                                      "time_us u_mm_s v_mm_s w_mm_s pressure_pa shear_rate_1_s",
                                      NULL);
            last_time = time;
            const Probe probe = probe_fields(reader, f, point);
            const Vec u = vec_scale(IN_MM_PER_S, probe.velocity);
            TABLE_NUMBERS(table, time, u.x, u.y, u.z,
                          (probe.pressure - reader_field_gradient(reader, f) * downstream) * IN_PA,
                          probe.shear_rate * IN_PER_S);
            for (int k = 0; k < columns.count; k++) {
                const int s = problem_find_solute(runs.problem, columns.solutes[k].name);
                TABLE_NUMBERS(table, s == NO_SOLUTE ? NAN : concentration_at(reader, f, s, point));
            }
            table_end_row(table);
        }
    }
    REQUIRE(last_time >= 0,
            "'%s' has no fields of the fluid at those times; ibstep --fields-every "
            "records them",
            reader->file.name);
    free(columns.solutes);
    trajectory_close(&runs);
}

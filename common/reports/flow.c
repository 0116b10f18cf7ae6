/* The reports on the mean flow: its profiles and bulk measures. */
#include <stdlib.h>

#include "analysis/flow.h"
#include "analysis/profile.h"
#include "base/fail.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/units.h"
#include "reports/reports.h"

static Profile mean_profile(Trajectory *trajectory, Layering layering) {
    Profile profile = profile_new(trajectory->problem, layering);
    while (trajectory_next(trajectory))
        profile_add_frame(&profile, trajectory, layering, 1.0 / trajectory_length(trajectory));
    return profile;
}

/* Both profiles end with a column for each kind of cell. */
static void write_header(Table *table, const char *start) {
    char *names = text_format("%s hematocrit", start);
    for (int kind = KIND_RBC + 1; kind < KINDS; kind++)
        text_append(&names, " %s_fraction", KIND_NAMES[kind]);
    table_header(table, names);
    free(names);
}

static void end_with_fractions(Table *table, const Profile *profile, int layer) {
    for (int kind = 0; kind < KINDS; kind++)
        TABLE_NUMBERS(table, profile->fraction[kind][layer]);
    table_end_row(table);
}

void report_profile(Trajectory *trajectory, Table *table) {
    write_header(table, "y_um u_mm_s w_mm_s speed_mm_s shear_rate_1_s");
    Profile profile = mean_profile(trajectory, IN_ROWS);
    for (int j = 0; j < profile.count; j++) {
        const Vec u = vec_scale(IN_MM_PER_S, profile.velocity[j]);
        TABLE_NUMBERS(table, (j + 0.5) * profile.domain->spacing, u.x, u.z, vec_norm(u),
                      profile_shear_rate(&profile, j) * IN_PER_S);
        end_with_fractions(table, &profile, j);
    }
    profile_free(&profile);
}

void report_radial(Trajectory *trajectory, Table *table) {
    REQUIRE(wall_is_vessel(&trajectory->problem->wall),
            "'%s' has no vessel; the report for a box is profile", trajectory->reader.file.name);
    REQUIRE(!isnan(problem_length(trajectory->problem)),
            "the vessel of '%s' is no straight tube along the middle of the box; the reports for "
            "it are openings and segments",
            trajectory->reader.file.name);
    write_header(table, "r_um u_mm_s shear_rate_1_s");
    Profile profile = mean_profile(trajectory, IN_RINGS);
    const double h = profile.domain->spacing;
    for (int j = 0; j < profile.count; j++) {
        const int outer = min_int(j + 1, profile.count - 1);
        const double fall = profile.velocity[max_int(j - 1, 0)].x - profile.velocity[outer].x;
        TABLE_NUMBERS(table, (j + 0.5) * h, profile.velocity[j].x * IN_MM_PER_S,
                      fall / ((outer - j + 1) * h) * IN_PER_S);
        end_with_fractions(table, &profile, j);
    }
    profile_free(&profile);
}

void report_flow(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us pressure_gradient_pa_m flow_rate_um3_s wall_shear_stress_pa");
    while (trajectory_next(trajectory)) {
        const Flow flow = flow_in_frame(trajectory);
        TABLE_ROW(table, trajectory->frame.time, flow.gradient * IN_PA_PER_M,
                  flow.flow_rate * IN_PER_S, flow.wall_stress * IN_PA);
    }
}

/* The reports on the mean flow: its profiles and bulk measures. */
#include "analysis/flow.h"
#include "analysis/profile.h"
#include "base/fail.h"
#include "base/numbers.h"
#include "base/units.h"
#include "reports/reports.h"

static Profile mean_profile(Trajectory *trajectory, Layering layering) {
    Profile profile = profile_new(trajectory->problem, layering);
    while (trajectory_next(trajectory))
        profile_add_frame(&profile, trajectory, layering, 1.0 / trajectory_length(trajectory));
    return profile;
}

void report_profile(Trajectory *trajectory, Table *table) {
    table_header(table,
                 "y_um u_mm_s w_mm_s speed_mm_s shear_rate_1_s hematocrit platelet_fraction");
    Profile profile = mean_profile(trajectory, IN_ROWS);
    for (int j = 0; j < profile.count; j++) {
        const Vec u = vec_scale(IN_MM_PER_S, profile.velocity[j]);
        TABLE_ROW(table, (j + 0.5) * profile.domain->spacing, u.x, u.z, vec_norm(u),
                  profile_shear_rate(&profile, j) * IN_PER_S, profile.hematocrit[j],
                  profile.platelets[j]);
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
    table_header(table, "r_um u_mm_s shear_rate_1_s hematocrit platelet_fraction");
    Profile profile = mean_profile(trajectory, IN_RINGS);
    const double h = profile.domain->spacing;
    for (int j = 0; j < profile.count; j++) {
        const int outer = min_int(j + 1, profile.count - 1);
        const double fall = profile.velocity[max_int(j - 1, 0)].x - profile.velocity[outer].x;
        TABLE_ROW(table, (j + 0.5) * h, profile.velocity[j].x * IN_MM_PER_S,
                  fall / ((outer - j + 1) * h) * IN_PER_S, profile.hematocrit[j],
                  profile.platelets[j]);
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

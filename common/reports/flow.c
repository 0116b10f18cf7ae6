/* The reports on the flow as a whole. */
#include "reports/reports.h"

#include "analysis/axes.h"
#include "analysis/profile.h"
#include "analysis/wall_stress.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/volume.h"
#include "scene/driving.h"

static Profile average(Trajectory *trajectory, Layering layering) {
    Profile profile = profile_new(trajectory->problem, layering);
    while (trajectory_next(trajectory))
        profile_add_frame(&profile, trajectory, layering, 1.0 / trajectory_length(trajectory));
    return profile;
}

void report_profile(Trajectory *trajectory, Table *table) {
    table_header(table,
                 "y_um u_mm_s w_mm_s speed_mm_s shear_rate_1_s hematocrit platelet_fraction");
    Profile profile = average(trajectory, IN_ROWS);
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
    Profile profile = average(trajectory, IN_RINGS);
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

/* The flow in one frame, or its mean over several. */
typedef struct {
    double gradient, flow_rate, wall_stress, top_shear_rate;
    double sliding, carried; /* the top's speed past the bottom, and the flow that both carry */
} Flow;

static Flow flow_step(Flow sum, double share, Flow term) {
    return (Flow){sum.gradient + share * term.gradient,
                  sum.flow_rate + share * term.flow_rate,
                  sum.wall_stress + share * term.wall_stress,
                  sum.top_shear_rate + share * term.top_shear_rate,
                  sum.sliding + share * term.sliding,
                  sum.carried + share * term.carried};
}

/* The mean over a vessel or an endothelium, or else over the obstacles. Where the flow may go any
 * way, it counts by its size. `beneath` is a force to add. */
static double mean_wall_stress(const Problem *problem, const Frame *frame, double beneath) {
    const Wall *wall = &problem->wall;
    const bool along_flow = wall->shape == WALL_TUBE || wall_is_endothelium(wall),
               by_points = (!along_flow || wall_has_obstacles(wall)) &&
                           wall_stress_is_known(problem, frame);
    WallStress *stresses = by_points ? wall_stress_in_frame(problem, frame) : NULL;
    double area = 0, sum = 0;
    for (int i = 0; i < wall->count; i++) {
        if (wall->role[i] == ROLE_CAP ||
            (wall->role[i] == ROLE_OBSTACLE && wall->shape != WALL_OBSTACLES))
            continue;
        area += wall->area[i];
        if (stresses)
            sum += wall->area[i] *
                   (along_flow ? vec_dot(stresses[i].shear, domain_flow_direction(&problem->domain))
                               : stresses[i].shear_size);
    }
    free(stresses);
    const double drag = !by_points                              ? frame->wall_drag
                        : along_flow || problem->domain.is_open ? sum
                                                                : copysign(sum, frame->wall_drag);
    return (drag + beneath) / area;
}

/* From end to end of a straight tube; else NaN. */
static double open_gradient(const Problem *problem, const Frame *frame) {
    return (frame->opening_pressure[0] - frame->opening_pressure[1]) / problem_length(problem);
}

/* The stress is that on the immersed wall if there is one, and else on the bottom of the box. */
static Flow flow_in_frame(const Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    const Domain *domain = &trajectory->driving;
    Profile rows = profile_new(problem, IN_ROWS);
    for (int side = 0; side < 2; side++)
        rows.wall[side] = domain_wall_velocity(domain, side);
    for (int j = 0; j < rows.count; j++)
        rows.velocity[j] = vec(trajectory->frame.mean_u[j], 0, trajectory->frame.mean_w[j]);

    const double on_box =
        domain->periodic ? NAN : domain->viscosity * profile_wall_shear_rate(&rows, 0);
    /* An endothelium that gives way, or lies over a moving bottom, is dragged from beneath too: by
     * as much as the box is, the other way. */
    const bool sealed =
        !wall_is_endothelium(&problem->wall) ||
        (wall_is_rigid(&problem->wall) && wall_stress_is_known(problem, &trajectory->frame));
    const double beneath = sealed ? 0 : on_box * domain_size(domain).x * domain_size(domain).z;
    const double within = domain->is_open && !isnan(problem_length(problem))
                              ? trajectory->frame.inflow[0]
                              : trajectory->frame.vessel_flow_rate;
    const Flow flow = {
        domain->is_open ? open_gradient(problem, &trajectory->frame) : domain->pressure_gradient,
        isnan(within) ? driving_flow_rate(domain, trajectory->frame.mean_u) : within,
        problem->wall.count > 0 ? mean_wall_stress(problem, &trajectory->frame, beneath) : on_box,
        profile_wall_shear_rate(&rows, 1),
        domain->top_speed - domain->bottom_speed,
        rows.wall[1].x * problem_blood_volume(problem) / domain_size(domain).x};
    profile_free(&rows);
    return flow;
}

void report_flow(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us pressure_gradient_pa_m flow_rate_um3_s wall_shear_stress_pa");
    while (trajectory_next(trajectory)) {
        const Flow flow = flow_in_frame(trajectory);
        TABLE_ROW(table, trajectory->frame.time, flow.gradient * IN_PA_PER_M,
                  flow.flow_rate * IN_PER_S, flow.wall_stress * IN_PA);
    }
}

/* That of flat walls around the same volume of blood. */
static double channel_height(const Problem *problem) {
    const Vec size = domain_size(&problem->domain);
    return problem_blood_volume(problem) / (size.x * size.z);
}

/* Against plasma alone, in a round tube or between flat walls of the same volume: by the stress on
 * the top wall if the walls drive the flow, and by the flow rate if the pressure does. */
static double relative_viscosity(const Problem *problem, Flow flow) {
    const Domain *domain = &problem->domain;
    const double height = channel_height(problem), width = domain_size(domain).z;
    if ((flow.sliding != 0) == (flow.gradient != 0) || domain->wall_period > 0 ||
        wall_has_obstacles(&problem->wall))
        return NAN;
    if (wall_is_vessel(&problem->wall))
        return flow.gradient * M_PI * pow(problem_vessel_radius(problem), 4) /
               (8 * domain->viscosity * flow.flow_rate);
    if (domain->periodic)
        return NAN;
    if (flow.sliding != 0)
        return flow.top_shear_rate * height / flow.sliding;
    return flow.gradient * width * pow(height, 3) /
           (12 * domain->viscosity * (flow.flow_rate - flow.carried));
}

/* From one end of a profile to where the haematocrit first reaches a level. */
static double depth_of(const Profile *profile, int side, double level) {
    double before = 0;
    for (int j = 0; j < profile->count && level > 0; j++) {
        const double value = profile->hematocrit[side ? profile->count - 1 - j : j];
        if (value >= level)
            return profile->domain->spacing * fmax(0, j + 0.5 - (value - level) / (value - before));
        before = value;
    }
    return NAN;
}

static double cell_free_layer(const Problem *problem, const Profile *profile, double hematocrit) {
    const double level = hematocrit / 2,
                 behind = domain_size(&problem->domain).y - channel_height(problem);
    if (wall_is_vessel(&problem->wall))
        return depth_of(profile, 1, level) -
               (profile->count * problem->domain.spacing - problem_vessel_radius(problem));
    if (problem->domain.periodic || problem->wall.shape == WALL_OBSTACLES)
        return NAN;
    return problem->wall.count > 0
               ? depth_of(profile, 0, level) - behind
               : (depth_of(profile, 0, level) + depth_of(profile, 1, level)) / 2;
}

/* A red cell's volume and place; or the red cells and the blood that have come in at an opening. */
typedef struct {
    double volume, way;
} Carried;

/* The red cells' volume times how far they have come along x since the frame before, which it then
 * replaces. Its rate, over the box's length, is their flow rate. */
static double carried_since(const Trajectory *trajectory, Carried *before) {
    double carried = 0;
    EACH_SHOWN_CELL(trajectory, c) {
        const Cell *cell = &trajectory->problem->cells[c];
        if (cell->kind != KIND_RBC)
            continue;
        const Vec *points = trajectory_positions(trajectory, c);
        const Carried now = {volume_of_cell(cell, points),
                             axes_solid(points, cell->sites.data).centre.x};
        if (trajectory->index > trajectory->first)
            carried += (now.volume + before[c].volume) / 2 * (now.way - before[c].way);
        before[c] = now;
    }
    return carried;
}

/* The same in an open vessel, for its inlets: the red cells' volume that has come in. */
static double entered_since(const Trajectory *trajectory, Carried *before) {
    double entered = 0;
    for (int k = 0; k < trajectory->problem->opening_count; k++) {
        const Carried now = {trajectory->frame.entered_red[k], trajectory->frame.entered_volume[k]};
        if (trajectory->index > trajectory->first && now.way > before[k].way)
            entered += now.volume - before[k].volume;
        before[k] = now;
    }
    return trajectory->label ? NAN : entered;
}

static double red_volume(const Trajectory *trajectory) {
    double volume = 0;
    EACH_SHOWN_CELL(trajectory, c) {
        const Cell *cell = &trajectory->problem->cells[c];
        const Vec *points = trajectory_positions(trajectory, c);
        if (cell->kind == KIND_RBC)
            volume += volume_of_cell(cell, points) *
                      volume_share_within(trajectory->problem, cell, points);
    }
    return volume;
}

void report_rheology(Trajectory *trajectory, Table *table) {
    table_header(table, "hematocrit relative_viscosity cell_free_layer_um discharge_hematocrit "
                        "flow_rate_um3_s wall_shear_stress_pa");
    trajectory_require_same_cells(trajectory);
    const Problem *problem = trajectory->problem;
    const Layering layering = wall_is_vessel(&problem->wall) ? IN_RINGS : IN_ROWS;
    Profile profile = profile_new(problem, layering);
    Flow mean = {0};
    const bool is_open = problem->domain.is_open;
    Carried *before = NEW(Carried, is_open ? problem->opening_count : problem->cell_count);
    const double blood = problem_blood_volume(problem);
    double hematocrit = 0, carried = 0, frames = 0;
    while (trajectory_next(trajectory)) {
        /* At time zero the fluid is as it was made, which is no flow of this blood. */
        const double weight = trajectory->frame.time > 0 || trajectory_length(trajectory) == 1;
        const Flow flow = flow_in_frame(trajectory);
        frames += weight;
        mean = flow_step(mean, weight, flow);
        profile_add_frame(&profile, trajectory, layering, 1.0 / trajectory_length(trajectory));
        carried += is_open ? entered_since(trajectory, before)
                           : carried_since(trajectory, before) / domain_size(&problem->domain).x;
        hematocrit += red_volume(trajectory) / (blood * trajectory_length(trajectory));
    }
    mean = flow_step((Flow){0}, 1 / frames, mean);
    const double duration =
        trajectory->times[trajectory->last] - trajectory->times[trajectory->first];
    const double discharge =
        duration > 0 ? carried / (duration * (is_open ? fabs(mean.flow_rate) : mean.flow_rate))
                     : NAN;
    TABLE_ROW(table, hematocrit, relative_viscosity(problem, mean),
              cell_free_layer(problem, &profile, hematocrit), discharge, mean.flow_rate * IN_PER_S,
              mean.wall_stress * IN_PA);
    profile_free(&profile);
    free(before);
}

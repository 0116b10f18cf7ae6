/* The report on blood as a fluid: its viscosity, its cell-free layer and its haematocrits. */
#include <stdlib.h>

#include "analysis/axes.h"
#include "analysis/flow.h"
#include "analysis/profile.h"
#include "base/memory.h"
#include "base/units.h"
#include "membrane/volume.h"
#include "reports/reports.h"

/* Returns the height of a flat channel that holds the same volume of blood. */
static double channel_height(const Problem *problem) {
    const Vec size = domain_size(&problem->domain);
    return problem_blood_volume(problem) / (size.x * size.z);
}

/* Returns the viscosity relative to plasma in a round tube or flat channel of the same volume: from
 * the stress on the top wall if the walls drive the flow, or from the flow rate if the pressure
 * does. flow.gradient is already divided by the plasma's viscosity, which may vary by run. */
static double relative_viscosity(const Problem *problem, Flow flow) {
    const Domain *domain = &problem->domain;
    const double height = channel_height(problem), width = domain_size(domain).z;
    if ((flow.sliding != 0) == (flow.gradient != 0) || domain->wall_period > 0 ||
        wall_has_obstacles(&problem->wall))
        return NAN;
    if (wall_is_vessel(&problem->wall))
        return flow.gradient * M_PI * pow(problem_vessel_radius(problem), 4) / (8 * flow.flow_rate);
    if (domain->periodic)
        return NAN;
    if (flow.sliding != 0)
        return flow.top_shear_rate * height / flow.sliding;
    return flow.gradient * width * pow(height, 3) / (12 * (flow.flow_rate - flow.carried));
}

/* Returns the distance from one end of a profile to where the haematocrit first reaches `level`. */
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
                 wall_height = domain_size(&problem->domain).y - channel_height(problem);
    if (wall_is_vessel(&problem->wall))
        return depth_of(profile, 1, level) -
               (profile->count * problem->domain.spacing - problem_vessel_radius(problem));
    if (problem->domain.periodic || problem->wall.shape == WALL_OBSTACLES)
        return NAN;
    return problem->wall.count > 0
               ? depth_of(profile, 0, level) - wall_height
               : (depth_of(profile, 0, level) + depth_of(profile, 1, level)) / 2;
}

/* Of a red cell: its volume, and its centre's x as `progress`. Of an opening: the volume of red
 * cells that has entered, and that of blood as `progress`. */
typedef struct {
    double volume, progress;
} Transport;

/* Returns the sum of the red cells' volumes times their x displacements since `before`, and updates
 * `before`. Divided by the time and the box's length, the sum is their flow rate. */
static double carried_since(const Trajectory *trajectory, Transport *before) {
    double carried = 0;
    for (int c = 0; c < trajectory->problem->cell_count; c++) {
        const Cell *cell = &trajectory->problem->cells[c];
        if (cell->kind != KIND_RBC)
            continue;
        const Vec *points = trajectory_positions(trajectory, c);
        const Transport now = {volume_of_cell(cell, points),
                               axes_solid(points, cell->sites.data).centre.x};
        if (trajectory->index > trajectory->first && trajectory_shown_from(trajectory, c) == c)
            carried += (now.volume + before[c].volume) / 2 * (now.progress - before[c].progress);
        before[c] = now;
    }
    return carried;
}

/* Returns the volume of red cells that has entered the inlets since `before`, and updates `before`.
 * NaN if a label selects the cells. */
static double entered_since(const Trajectory *trajectory, Transport *before) {
    double entered = 0;
    for (int k = 0; k < trajectory->problem->opening_count; k++) {
        const Transport now = {trajectory->frame.entered_red[k],
                               trajectory->frame.entered_volume[k]};
        if (trajectory->index > trajectory->first && now.progress > before[k].progress)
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
                      volume_fraction_within(trajectory->problem, cell, points);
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
    Transport *before = NEW(Transport, is_open ? problem->opening_count : problem->cell_count);
    const double blood = problem_blood_volume(problem);
    double hematocrit = 0, carried = 0, frames = 0;
    while (trajectory_next(trajectory)) {
        /* At time zero the fluid is the initial condition, not the flow of this blood. */
        const double weight = trajectory->frame.time > 0 || trajectory_length(trajectory) == 1;
        Flow flow = flow_in_frame(trajectory);
        flow.gradient /= problem->domain.viscosity;
        frames += weight;
        mean = flow_add_scaled(mean, weight, flow);
        profile_add_frame(&profile, trajectory, layering, 1.0 / trajectory_length(trajectory));
        carried += is_open ? entered_since(trajectory, before)
                           : carried_since(trajectory, before) / domain_size(&problem->domain).x;
        hematocrit += red_volume(trajectory) / (blood * trajectory_length(trajectory));
    }
    mean = flow_add_scaled((Flow){0}, 1 / frames, mean);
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

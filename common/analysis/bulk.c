#include "analysis/bulk.h"

#include "analysis/axes.h"
#include "analysis/flow.h"
#include "analysis/profile.h"
#include "analysis/rheometer.h"
#include "analysis/statistics.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/units.h"
#include "membrane/volume.h"

/* Consecutive frames are summed into at most this many groups, which bounds the memory. */
enum { MOST_GROUPS = 1024 };

/* An error that is below this fraction of its value is not worth a note. */
static const double NEGLIGIBLE_ERROR = 1e-3;

/* Blood of at least this haematocrit is banded if a layer has under this fraction of it. */
static const double LEAST_BANDED_HEMATOCRIT = 0.15, BAND_FRACTION = 0.25;

/* Sums over frames. Each measure is a function of these. */
typedef struct {
    double frames, hematocrit, flexible_cells, deformation;
    double flow_frames; /* those that count in `flow` */
    Flow flow; /* its gradient is divided by the plasma's viscosity, which may vary by run */
    double duration, carried; /* the volume of red cells that crossed a section in that time */
    RheometerSums rheometer;
    double *layers; /* the haematocrit in each */
} Sums;

/* What the measures need of the problem. Each takes a pass over the wall's points. */
typedef struct {
    const Problem *problem;
    Layering layering;
    int layer_count;
    double volume, radius; /* of the blood; of a round tube with that volume */
    bool has_obstacles;
} Geometry;

/* Returns the height of a flat channel that holds the same volume of blood. */
static double channel_height(const Geometry *geometry) {
    const Vec size = domain_size(&geometry->problem->domain);
    return geometry->volume / (size.x * size.z);
}

static bool has_no_walls(const Problem *problem) {
    return problem->domain.periodic && problem->wall.count == 0;
}

static const char *why_no_viscosity(const Geometry *geometry, Flow flow) {
    const Domain *domain = &geometry->problem->domain;
    if (domain->wall_period > 0)
        return "the walls oscillate";
    if (geometry->has_obstacles)
        return "the flow has obstacles";
    if (domain->is_open && isnan(geometry->radius))
        return "the open vessel is no straight tube along the middle of the box";

    if (flow.sliding != 0 && flow.gradient != 0)
        return "both the walls and a pressure drive the flow";
    return flow.sliding == 0 && !(fabs(flow.gradient) > 0) ? "nothing drives a shear" : NULL;
}

/* Returns the viscosity relative to plasma in a round tube or flat channel of the same volume: from
 * the stress on the top wall if the walls drive the flow, or from the flow rate if the pressure
 * does. */
static double relative_viscosity(const Geometry *geometry, Flow flow) {
    const double height = channel_height(geometry),
                 width = domain_size(&geometry->problem->domain).z;
    if (why_no_viscosity(geometry, flow))
        return NAN;
    if (wall_is_vessel(&geometry->problem->wall))
        return flow.gradient * M_PI * pow(geometry->radius, 4) / (8 * flow.flow_rate);
    if (flow.sliding != 0)
        return flow.top_shear_rate * height / flow.sliding;
    return flow.gradient * width * pow(height, 3) / (12 * (flow.flow_rate - flow.carried));
}

/* Returns the distance from one end of the layers to where their haematocrit first reaches half of
 * its mean. */
static double depth_of(const Geometry *geometry, const Sums *sums, int side) {
    const double level = sums->hematocrit / 2;
    double before = 0;
    for (int j = 0; j < geometry->layer_count && level > 0; j++) {
        const double value = sums->layers[side ? geometry->layer_count - 1 - j : j];
        if (value >= level)
            return geometry->problem->domain.spacing *
                   fmax(0, j + 0.5 - (value - level) / (value - before));
        before = value;
    }
    return NAN;
}

static double cell_free_layer(const Geometry *geometry, const Sums *sums) {
    const Problem *problem = geometry->problem;
    const double wall_height = domain_size(&problem->domain).y - channel_height(geometry);
    if (wall_is_vessel(&problem->wall))
        return depth_of(geometry, sums, 1) -
               (geometry->layer_count * problem->domain.spacing - geometry->radius);
    if (problem->domain.periodic || problem->wall.shape == WALL_OBSTACLES)
        return NAN;
    return problem->wall.count > 0
               ? depth_of(geometry, sums, 0) - wall_height
               : (depth_of(geometry, sums, 0) + depth_of(geometry, sums, 1)) / 2;
}

/* Where the blood flows both ways, the net flows are small differences, and their ratio is no
 * haematocrit. */
static double discharge_hematocrit(const Geometry *geometry, const Sums *sums, Flow flow) {
    const double net = geometry->problem->domain.is_open ? fabs(flow.flow_rate) : flow.flow_rate;
    return sums->duration > 0 && fabs(net) > flow.gross_flow_rate / 2
               ? sums->carried / (sums->duration * net)
               : NAN;
}

static Flow mean_flow(const Sums *sums) {
    return flow_add_scaled((Flow){0}, 1 / sums->flow_frames, sums->flow);
}

static void evaluate(const Geometry *geometry, const Sums *sums, double values[BULK_MEASURES]) {
    const Flow flow = mean_flow(sums);
    values[BULK_HEMATOCRIT] = sums->hematocrit / sums->frames;
    const Rheometry rheometry = rheometer_evaluate(&sums->rheometer);
    values[BULK_VISCOSITY] =
        has_no_walls(geometry->problem) ? rheometry.viscosity : relative_viscosity(geometry, flow);
    values[BULK_CELL_FREE_LAYER] = cell_free_layer(geometry, sums);
    values[BULK_DISCHARGE_HEMATOCRIT] = discharge_hematocrit(geometry, sums, flow);
    values[BULK_FLOW_RATE] = flow.flow_rate * IN_PER_S;
    values[BULK_WALL_STRESS] = flow.wall_stress * IN_PA;
    values[BULK_DEFORMATION] = sums->deformation / sums->flexible_cells;
    values[BULK_SHEAR_STRESS] = rheometry.shear_stress * IN_PA;
    values[BULK_N1] = rheometry.n1 * IN_PA;
    values[BULK_N2] = rheometry.n2 * IN_PA;
    values[BULK_N1_BIAS] = rheometry.n1_bias * IN_PA;
    values[BULK_STORAGE_MODULUS] = rheometry.storage * IN_PA;
    values[BULK_LOSS_MODULUS] = rheometry.loss * IN_PA;
}

static void add_scaled(const Geometry *geometry, Sums *sums, double weight, const Sums *term) {
    sums->frames += weight * term->frames;
    sums->hematocrit += weight * term->hematocrit;
    sums->flexible_cells += weight * term->flexible_cells;
    sums->deformation += weight * term->deformation;
    sums->flow_frames += weight * term->flow_frames;
    sums->flow = flow_add_scaled(sums->flow, weight, term->flow);
    sums->duration += weight * term->duration;
    sums->carried += weight * term->carried;
    rheometer_add_scaled(&sums->rheometer, weight, &term->rheometer);
    for (int j = 0; j < geometry->layer_count; j++)
        sums->layers[j] += weight * term->layers[j];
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

static void add_cells(const Geometry *geometry, const Trajectory *trajectory, Sums *sums) {
    const Problem *problem = trajectory->problem;
    EACH_SHOWN_CELL(trajectory, c) {
        const Cell *cell = &problem->cells[c];
        const Vec *points = trajectory_positions(trajectory, c);
        if (cell->kind == KIND_RBC)
            sums->hematocrit += volume_of_cell(cell, points) *
                                volume_fraction_within(problem, cell, points) / geometry->volume;
        if (cell_is_rigid(cell))
            continue;
        sums->flexible_cells++;
        sums->deformation += axes_ellipse(axes_solid(points, cell->sites.data).spread,
                                          axes_shear_plane(&problem->domain))
                                 .taylor;
    }
}

static void add_frame(const Geometry *geometry, Trajectory *trajectory, Transport *before,
                      Sums *sums) {
    const Domain *domain = &trajectory->problem->domain;
    sums->frames++;
    add_cells(geometry, trajectory, sums);
    Profile profile = profile_new(trajectory->problem, geometry->layering);
    profile_add_frame(&profile, trajectory, geometry->layering, 1);
    for (int j = 0; j < profile.count; j++)
        sums->layers[j] += profile.fraction[KIND_RBC][j];
    profile_free(&profile);
    sums->carried += domain->is_open ? entered_since(trajectory, before)
                                     : carried_since(trajectory, before) / domain_size(domain).x;
    if (trajectory->index > trajectory->first)
        sums->duration += trajectory->frame.time - trajectory->times[trajectory->index - 1];
    /* At time zero the fluid is the initial condition, not the flow of this blood. */
    if (trajectory->frame.time == 0 && trajectory_length(trajectory) > 1)
        return;
    Flow flow = flow_in_frame(trajectory);
    flow.gradient /= domain->viscosity;
    sums->flow = flow_add_scaled(sums->flow, 1, flow);
    sums->flow_frames++;
    const RheometerSums terms = rheometer_terms(trajectory);
    rheometer_add_scaled(&sums->rheometer, 1, &terms);
}

static Geometry geometry_of(const Problem *problem) {
    const bool is_vessel = wall_is_vessel(&problem->wall);
    Profile profile = profile_new(problem, is_vessel ? IN_RINGS : IN_ROWS);
    const Geometry geometry = {problem,
                               is_vessel ? IN_RINGS : IN_ROWS,
                               profile.count,
                               problem_blood_volume(problem),
                               is_vessel ? problem_vessel_radius(problem) : NAN,
                               wall_has_obstacles(&problem->wall)};
    profile_free(&profile);
    return geometry;
}

/* A measure is no plain mean, so its series is the jackknife's: n - 1 times what it loses when one
 * of the n groups is left out. Uses `total` as work space. */
static void find_errors(const Geometry *geometry, Sums *total, const Sums *groups, int count,
                        Bulk *bulk) {
    double *series = NEW(double, (int64_t)BULK_MEASURES *count);
    for (int g = 0; g < count; g++) {
        double without[BULK_MEASURES];
        add_scaled(geometry, total, -1, &groups[g]);
        evaluate(geometry, total, without);
        add_scaled(geometry, total, 1, &groups[g]);
        for (int m = 0; m < BULK_MEASURES; m++)
            series[m * count + g] = (count - 1) * (bulk->of[m].value - without[m]);
    }
    for (int m = 0; m < BULK_MEASURES; m++) {
        const StandardError found = statistics_standard_error(series + (ptrdiff_t)m * count, count);
        bulk->of[m].error = found.error;
        bulk->of[m].is_short =
            found.is_short && found.error > NEGLIGIBLE_ERROR * fabs(bulk->of[m].value);
    }
    free(series);
}

static bool is_banded(const Geometry *geometry, const Sums *sums) {
    double least = INFINITY;
    for (int j = 0; j < geometry->layer_count; j++)
        least = fmin(least, sums->layers[j]);
    return geometry->problem->domain.shear_rate != 0 &&
           sums->hematocrit > LEAST_BANDED_HEMATOCRIT * sums->frames &&
           least < BAND_FRACTION * sums->hematocrit;
}

Bulk bulk_measure(Trajectory *trajectory) {
    trajectory_require_same_cells(trajectory);
    const Problem *problem = trajectory->problem;
    const Geometry geometry = geometry_of(problem);
    const int count = min_int(trajectory_length(trajectory), MOST_GROUPS);
    Sums *groups = NEW(Sums, count + 1), *total = &groups[count];
    double *layers = NEW(double, (int64_t)(count + 1) * geometry.layer_count);
    for (int g = 0; g <= count; g++)
        groups[g].layers = layers + (ptrdiff_t)g * geometry.layer_count;
    Transport *before =
        NEW(Transport, problem->domain.is_open ? problem->opening_count : problem->cell_count);
    for (int64_t frame = 0; trajectory_next(trajectory); frame++)
        add_frame(&geometry, trajectory, before,
                  &groups[frame * count / trajectory_length(trajectory)]);
    for (int g = 0; g < count; g++)
        add_scaled(&geometry, total, 1, &groups[g]);
    double values[BULK_MEASURES];
    evaluate(&geometry, total, values);
    Bulk bulk = {.no_viscosity = has_no_walls(problem)
                                     ? rheometer_why_not(problem, &total->rheometer)
                                     : why_no_viscosity(&geometry, mean_flow(total)),
                 .is_banded = is_banded(&geometry, total)};
    for (int m = 0; m < BULK_MEASURES; m++)
        bulk.of[m].value = values[m];
    find_errors(&geometry, total, groups, count, &bulk);
    FREE_ALL(groups, layers, before);
    return bulk;
}

void bulk_note_if_short(const Bulk *bulk, const BulkMeasure *measures, int count,
                        const char *name) {
    static const char *const NAMES[BULK_MEASURES] = {
        "haematocrit", "viscosity",   "cell-free layer", "discharge haematocrit",
        "flow rate",   "wall stress", "deformation",     "shear stress",
        "N1",          "N2",          "bias of N1",      "storage modulus",
        "loss modulus"};
    char *list = NULL;
    for (const BulkMeasure *m = measures; m < measures + count; m++)
        if (bulk->of[*m].is_short)
            text_append(&list, "%s%s", list ? ", " : "", NAMES[*m]);
    if (list)
        note("in '%s', these drift or swing too slowly for the frames taken, so their errors may "
             "be too small: %s; run for longer, and leave out the start with --from",
             name, list);
    free(list);
}

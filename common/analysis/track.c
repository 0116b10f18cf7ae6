#include "analysis/track.h"

#include <string.h>

#include "analysis/axes.h"
#include "analysis/bonds.h"
#include "analysis/flow.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/units.h"
#include "gaps/gap.h"

/* Below this Taylor deformation, a cell has no well-defined long axis. */
static const double LEAST_TAYLOR = 2e-3;

/* Maps the cell's ellipsoid to a sphere by a pure stretch. A membrane that tank-treads around a
 * fixed shape then rotates uniformly, and a rigid cell's rotation is unchanged. */
static void map_to_sphere(const Vec *points, int count, const Solid *solid, Vec *unit) {
    Matrix axes;
    const Vec squares = matrix_eigen(solid->spread, &axes);
    for (int i = 0; i < count; i++) {
        const Vec offset = vec_sub(points[i], solid->centre);
        unit[i] = vec(0, 0, 0);
        for (int a = 0; a < 3; a++)
            unit[i] =
                vec_step(unit[i], vec_dot(offset, axes.row[a]) / sqrt(squares.at[a]), axes.row[a]);
    }
}

/* Returns the angle of the rotation about `axis` that best maps `from` to `to`. */
static double turn_between(const Vec *from, const Vec *to, int count, Vec axis) {
    double sine = 0, cosine = 0;
    for (int i = 0; i < count; i++) {
        sine += vec_dot(vec_cross(from[i], to[i]), axis);
        cosine += vec_dot(from[i], to[i]) - vec_dot(from[i], axis) * vec_dot(to[i], axis);
    }
    return atan2(sine, cosine);
}

/* Returns the axis that differs most from the others: the long one of a spindle, or the short one
 * of a disc. The other two may be equal, and then a spin about this one changes no shape. */
static int distinct_axis(Vec squares) {
    return squares.z / squares.y > squares.y / squares.x ? 2 : 0;
}

/* Returns the rotation vector from `axis` to the direction, in `now`, of the material that lay
 * towards `pole` in `then`. */
static Vec turn_from(Vec axis, Vec pole, const Vec *then, const Vec *now, int count) {
    Vec place = vec(0, 0, 0);
    for (int i = 0; i < count; i++)
        place = vec_step(place, vec_dot(then[i], pole), now[i]);
    /* The axis's sign is arbitrary, so use its nearer end. */
    const Vec end = vec_scale(copysign(1, vec_dot(axis, place)), axis),
              across = vec_cross(end, place);
    return vec_scale(atan2(vec_norm(across), vec_dot(end, place)), vec_unit(across));
}

/* Returns the angle about the vorticity by which the material has moved past the distinct axis. */
static double tread_between(const Vec *from, Matrix from_spread, const Vec *to, Matrix to_spread,
                            int count, Vec vorticity) {
    Matrix from_axes, to_axes;
    const int which = distinct_axis(matrix_eigen(from_spread, &from_axes));
    matrix_eigen(to_spread, &to_axes);
    const Vec from_axis = from_axes.row[which], to_axis = to_axes.row[which];
    return vec_dot(vec_sub(turn_from(to_axis, from_axis, from, to, count),
                           turn_from(from_axis, from_axis, from, from, count)),
                   vorticity);
}

/* Finds the cell's track by binary search, or inserts one, usually at the end. */
static Track *track_of(Tracks *tracks, const Cell *cell) {
    int64_t place = 0;
    for (int64_t end = tracks->count; place < end;)
        if (tracks->all[(place + end) / 2].identity < cell->identity)
            place = (place + end) / 2 + 1;
        else
            end = (place + end) / 2;
    if (place < tracks->count && tracks->all[place].identity == cell->identity)
        return &tracks->all[place];
    RESERVE(tracks->all, tracks->capacity, tracks->count + 1);
    memmove(tracks->all + place + 1, tracks->all + place,
            (size_t)(tracks->count++ - place) * sizeof(Track));
    tracks->all[place] =
        (Track){cell->identity, cell->kind, cell->sites.data, cell->radius, .before = NEW(Vec, 1)};
    return &tracks->all[place];
}

/* Returns the absolute angle by which the material has turned since the previous moment. */
static double append_moment(Track *track, const Vec *points, FlowAxes flow, double time) {
    const int count = track->sites;
    const Solid solid = axes_solid(points, count);
    const Ellipse ellipse = axes_ellipse(solid.spread, (PlaneAxes){flow.along, vec(0, 1, 0)});
    const bool has_previous = track->count > 0;
    const TrackSample last = has_previous ? track->moments[track->count - 1] : (TrackSample){0};
    Vec *now = NEW(Vec, count);
    map_to_sphere(points, count, &solid, now);
    const double turn = has_previous ? turn_between(track->before, now, count, flow.vorticity) : 0;
    RESERVE(track->moments, track->capacity, track->count + 1);
    track->moments[track->count++] = (TrackSample){
        time,
        last.tilt +
            (ellipse.taylor < LEAST_TAYLOR ? 0 : remainder(ellipse.inclination - last.tilt, M_PI)),
        last.phase + turn,
        last.tread + (has_previous ? tread_between(track->before, track->spread, now, solid.spread,
                                                   count, flow.vorticity)
                                   : 0),
        axes_disc(solid.spread, flow).vorticity_angle,
        INFINITY,
        solid.centre};
    track->spread = solid.spread;
    free(track->before);
    track->before = now;
    return fabs(turn);
}

/* Bound cells shelter the wall under them, so the top wall's shear rate is used if it is larger. */
static double shear_rate_at_walls(const Trajectory *trajectory) {
    const Flow flow = flow_in_frame(trajectory);
    const Problem *problem = trajectory->problem;
    const bool has_top = !problem->domain.periodic && !wall_is_vessel(&problem->wall);
    return fmax(fabs(flow.wall_stress) / problem->domain.viscosity,
                has_top ? fabs(flow.top_shear_rate) : 0);
}

static void record_adhesion(Track *track, Trajectory *trajectory, const CellBonds *bonds,
                            double shear_rate) {
    const Domain *domain = &trajectory->problem->domain;
    TrackSample *now = &track->moments[track->count - 1];
    const Vec centre = now->centre;
    const TrackSample *before = track->count > 1 ? now - 1 : now;
    const double distance = boundaries_distance(trajectory_boundaries(trajectory), centre);
    const bool box_wall_is_nearest = problem_has_bare_sides(trajectory->problem) &&
                                     fmin(centre.y, domain_size(domain).y - centre.y) <= distance;
    const Vec sliding = box_wall_is_nearest
                            ? domain_wall_velocity(domain, centre.y > domain_size(domain).y / 2)
                            : vec(0, 0, 0);
    now->is_held = bonds->is_anchored;
    now->free_speed = shear_rate * distance;
    now->place =
        vec_step(vec_add(before->place, vec_sub(centre, before->centre)),
                 (before->time - now->time) *
                     cosine_mean(domain->wall_period, before->time, now->time - before->time),
                 sliding);
}

static void free_departed_sites(const Tracks *tracks, double time) {
    for (Track *track = tracks->all; track < tracks->all + tracks->count; track++)
        if (track->moments[track->count - 1].time < time) {
            free(track->before);
            track->before = NULL;
        }
}

Tracks track_cells(Trajectory *trajectory, double contact_distance) {
    trajectory_require_same_cells(trajectory);
    const Problem *problem = trajectory->problem;
    Tracks tracks = {NEW(Track, 1)};
    double largest_turn = 0;
    while (trajectory_next(trajectory)) {
        const FlowAxes flow = axes_of_flow(&problem->domain);
        CellBonds *cell_bonds = bonds_per_cell(trajectory);
        const double shear_rate = problem->injury_count > 0 ? shear_rate_at_walls(trajectory) : 0;
        EACH_SHOWN_CELL(trajectory, c) {
            const Vec *points = trajectory_positions(trajectory, c);
            Track *track = track_of(&tracks, &problem->cells[c]);
            REQUIRE(track->before && track->sites == problem->cells[c].sites.data,
                    "this report follows each cell, and cell %d reappears or changes its number of "
                    "sites",
                    track->identity);
            largest_turn =
                fmax(largest_turn, append_moment(track, points, flow, trajectory->frame.time));
            if (problem->cells[c].receptors > 0)
                record_adhesion(track, trajectory, &cell_bonds[c], shear_rate);
            if (contact_distance > 0) {
                Surface surface = surface_new(points, track->sites);
                track->moments[track->count - 1].wall_distance =
                    gap_to_wall(trajectory_boundaries(trajectory), &surface, 4 * contact_distance);
                surface_free(&surface);
            }
        }
        free_departed_sites(&tracks, trajectory->frame.time);
        free(cell_bonds);
    }
    if (largest_turn > M_PI / 2)
        note("a cell turns by %.0f degrees or more from one frame to the next, so its motion may "
             "be misread; record more often",
             largest_turn * IN_DEGREES);
    return tracks;
}

void tracks_free(Tracks *tracks) {
    for (const Track *track = tracks->all; track < tracks->all + tracks->count; track++)
        FREE_ALL(track->moments, track->before);
    free(tracks->all);
}

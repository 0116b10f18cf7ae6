#include "setup/feed.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"
#include "files/stream.h"
#include "membrane/surface.h"
#include "models/shape.h"
#include "scene/reader.h"

/* An opening is round if it fills the fraction ROUND of its circumscribed circle. The feed of a
 * round opening is twisted, so that the shear strain at the rim is TWIST. */
static const double ROUND = 0.98, TWIST = 0.02;

/* The largest relative difference between the cross-sectional areas of a feeder and its opening. */
static const double MOST_MISMATCH = 0.1;

static void append_cell(Feed *feed, const Cell *cell, const Vec *points, Vec shift) {
    Cell *added = &feed->cells[feed->count++];
    *added = *cell;
    added->first_site = feed->site_count;
    for (int i = 0; i < cell->sites.data; i++)
        feed->points[feed->site_count++] = vec_add(points[i], shift);
}

/* Appends the tube's cells in the order in which they enter. Each is shifted to the periodic image
 * whose front lies within one period upstream of the opening. */
static void append_tube(Feed *feed, const Scene *tube) {
    const Problem *problem = &tube->problem;
    const Vec size = domain_size(&problem->domain);
    Keyed *order = NEW(Keyed, problem->cell_count);
    Vec *shifts = NEW(Vec, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++) {
        const double front =
                         bounds_of(scene_positions(tube, c), problem->cells[c].sites.data).high.x,
                     folded = wrap(front, size.x) - size.x;
        order[c] = (Keyed){-folded, c};
        shifts[c] = vec(folded - front, -size.y / 2, -size.z / 2);
    }
    sort_keyed(order, problem->cell_count);
    for (const Keyed *k = order; k < order + problem->cell_count; k++)
        append_cell(feed, &problem->cells[k->index], scene_positions(tube, k->index),
                    shifts[k->index]);
    FREE_ALL(order, shifts);
}

static void replace_feed(Problem *problem, int number, const Scene *tube) {
    const Feed old = problem->feed;
    Feed *feed = &problem->feed;
    *feed = (Feed){.cells = NEW(Cell, old.count + tube->problem.cell_count),
                   .points = NEW(Vec, old.site_count + tube->problem.site_count)};
    const Cell *cell = old.cells;
    for (int k = 0; k < problem->opening_count; k++) {
        for (int j = 0; j < problem->openings[k].feed_count; j++, cell++)
            if (k != number)
                append_cell(feed, cell, old.points + cell->first_site, vec(0, 0, 0));
        if (k == number)
            append_tube(feed, tube);
    }
    FREE_ALL(old.cells, old.points);
    Opening *opening = &problem->openings[number];
    opening->feed_count = tube->problem.cell_count;
    opening->feed_length = domain_size(&tube->problem.domain).x;
    opening->feed_ratio = opening->feed_twist = 0;
    opening->rbc_fraction = opening->other_fraction = 1;
}

void feed_clear(Problem *problem, int number) {
    replace_feed(problem, number, &(Scene){0});
}

/* The cells' mean velocity along x. It is weighted by volume, so that the feed carries the same
 * flux of cell volume as the tube did. */
static double mean_cell_speed(const Scene *tube) {
    double volume = 0, weighted_sum = 0;
    for (const Cell *cell = tube->problem.cells;
         cell < tube->problem.cells + tube->problem.cell_count; cell++) {
        volume += shape_kept_volume(cell);
        weighted_sum +=
            shape_kept_volume(cell) *
            surface_centre_velocity(tube->frame.position + cell->first_site,
                                    tube->frame.velocity + cell->first_site, cell->sites.data)
                .x;
    }
    return weighted_sum / volume;
}

void feed_take(Problem *problem, int number, const Scene *tube, const char *name) {
    Opening *opening = &problem->openings[number];
    const Vec size = domain_size(&tube->problem.domain);
    for (int i = 0; i < tube->problem.site_count; i++)
        REQUIRE(opening_clearance(opening, vec_step(tube->frame.position[i], -0.5, size)) > 0,
                "the cells of %s do not fit through opening %d", name, number);
    const double ratio = mean_cell_speed(tube) * opening->area / tube->frame.vessel_flow_rate;
    REQUIRE(ratio > 0.1 && ratio < 5 && tube->frame.vessel_flow_rate > 0,
            "the cells of %s do not flow along x; run it first", name);
    replace_feed(problem, number, tube);
    opening->feed_ratio = ratio;
    opening->feed_twist =
        opening->area > ROUND * M_PI * square(opening->reach) ? fmin(1, TWIST / opening->reach) : 0;
}

void feed_from_file(Problem *problem, int number, const Args *args) {
    const char *name = args_text(args, "--feeder");
    stream_check_output(args_text(args, "--output"), name);
    Reader reader;
    char *path = stream_input(name);
    reader_open_path(&reader, path, stream_input_name(name));
    stream_add_checksum(path, name);
    free(path);
    const Problem *tube = &reader.scene.problem;
    REQUIRE(wall_is_vessel(&tube->wall) && !tube->domain.is_open && tube->cell_count > 0,
            "the feeder '%s' must be a periodic vessel with cells in it", name);
    const double width = 2 * problem_vessel_radius(tube),
                 wanted = opening_diameter(&problem->openings[number]);
    REQUIRE(fabs(square(width / wanted) - 1) <= MOST_MISMATCH,
            "the feeder '%s' is %.3g um wide, and opening %d is %.3g um", name, width, number,
            wanted);
    REQUIRE(fabs(tube->domain.spacing / problem->domain.spacing - 1) < 1e-6,
            "the feeder '%s' has a spacing of %g um, and the scene %g um", name,
            tube->domain.spacing, problem->domain.spacing);
    for (Cell *cell = tube->cells; cell < tube->cells + tube->cell_count; cell++) {
        REQUIRE(cell->motion != MOTION_FIXED,
                "the feeder '%s' has a fixed cell, which cannot flow in", name);
        REQUIRE(cell->pull == 0,
                "the feeder '%s' has a cell in tweezers; release it with cell-gen set --pull 0",
                name);
        cell_follow_medium(cell, problem->domain.viscosity);
    }
    feed_take(problem, number, &reader.scene, "the feeder");
    reader_close(&reader);
}

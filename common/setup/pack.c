#include "setup/pack.h"

#include <stdio.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/shape.h"
#include "setup/touch.h"

static const double FIRST_SCALE = 0.25, GROWTH = 0.0015;

/* The gap that is aimed at, in µm: the paper's. */
static const double GAP = 0.4;

enum { STEPS_PER_SEARCH = 6, LONGEST_STALL = 1200, FEWEST_SETTLING = 120, MOST_SETTLING = 900 };
enum { SEED_TRIES = 20000, SCATTER_CHOICES = 8 };

/* From a point to the nearest of some centres. */
static double room_at(const Domain *domain, Vec point, const Pose *poses, int count) {
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        const Vec apart = domain_shortest(domain, vec_sub(point, poses[i].centre));
        least = fmin(least, vec_dot(apart, apart));
    }
    return sqrt(least);
}

/* Whether a ball at the point is clear of the walls and of the cells that were there. */
static bool is_open(const Crowd *crowd, Vec point, double radius) {
    if (gap_point_to_confines(&crowd->confines, point) < radius)
        return false;
    for (int c = 0; c < crowd->count; c++) {
        Vec shifts[MOST_IMAGES];
        const int images = domain_images_near(&crowd->scene->domain, &(Bounds){point, point},
                                              &crowd->surfaces[c].bounds, radius, shifts);
        for (int i = 0; i < images; i++)
            if (surface_distance(&crowd->surfaces[c], vec_add(point, shifts[i])) < radius)
                return false;
    }
    return true;
}

static _Noreturn void refuse(const Crowd *crowd, int count, const char *why) {
    fail(EXIT_INPUT, "%d cells (%s) do not fit: %s; ask for fewer, or give them more room", count,
         KIND_NAMES[crowd->cell.kind], why);
}

/* Of a few random places, each cell takes the one that is farthest from the others. */
Pose *pack_scatter(const Crowd *crowd, int count, Random *random) {
    const Domain *domain = &crowd->scene->domain;
    Pose *poses = NEW(Pose, count);
    for (int c = 0; c < count; c++) {
        double best = -1;
        for (int tries = 0, choices = 0; choices < SCATTER_CHOICES && tries < SEED_TRIES; tries++) {
            Vec point = domain_size(domain);
            for (int a = 0; a < 3; a++)
                point.at[a] *= random_between(random, 0, 1);
            if (!is_open(crowd, point, FIRST_SCALE * crowd->cell.radius))
                continue;
            choices++;
            const double room = room_at(domain, point, poses, c);
            if (room > best) {
                best = room;
                poses[c].centre = point;
            }
        }
        if (best < 0)
            refuse(crowd, count, "there is no open space");
        poses[c].map = random_rotation(random);
    }
    return poses;
}

/* Moves each centre, if need be, to the nearest place found where its shrunken cell touches
 * nothing. */
static Pose *find_seeds(const Crowd *crowd, const Pose *poses, int count, Random *random) {
    const double radius = 1.05 * FIRST_SCALE * crowd->cell.radius;
    Pose *seeds = NEW(Pose, count);
    for (int c = 0; c < count; c++) {
        seeds[c] = poses[c];
        for (int tries = 1; !is_open(crowd, seeds[c].centre, radius) ||
                            room_at(&crowd->scene->domain, seeds[c].centre, seeds, c) < 2 * radius;
             tries++) {
            if (tries == SEED_TRIES)
                refuse(crowd, count, "there is no open space");
            seeds[c].centre =
                vec_step(poses[c].centre, 0.1 * radius * sqrt(tries), random_direction(random));
        }
    }
    return seeds;
}

typedef struct {
    Scene *scene;
    Confines confines;
    Mould *moulds;
    int mould_count;
    Putty *cells;
    Touches touches;
    double reach;
    int steps;
} Packing;

static const Mould *mould_for(Packing *self, int number) {
    const Cell *cells = self->scene->cells, *cell = &cells[number];
    for (int c = number - 1; c >= 0; c--)
        if (cells[c].kind == cell->kind && cells[c].sites.data == cell->sites.data &&
            cells[c].radius == cell->radius)
            return self->cells[c].mould;
    const Mould mould = self->moulds[self->mould_count++] = putty_mould(cell);
    self->reach = fmax(self->reach, hypot(GAP + 2 * STEPS_PER_SEARCH * 0.025,
                                          0.9 * sqrt(shape_area(cell) / mould.count)));
    return &self->moulds[self->mould_count - 1];
}

/* Returns the least gap, over the one that is wanted at this scale. */
static double relax(Packing *self, double scale) {
    const int count = self->scene->cell_count;
    for (int c = 0; c < count; c++) {
        self->cells[c].scale = self->cells[c].grows ? scale : 1;
        putty_forces(&self->cells[c]);
    }
    if (self->steps++ % STEPS_PER_SEARCH == 0)
        touch_find(&self->touches, &self->confines, self->cells, count, self->reach);
    const double least = touch_repel(&self->touches, self->cells, GAP);
    for (int c = 0; c < count; c++)
        putty_move(&self->cells[c]);
    return least / GAP;
}

/* Growth waits while any gap is too small. Returns the scale that it reached. */
static double grow(Packing *self) {
    double scale = FIRST_SCALE;
    for (int stalled = 0; scale < 1; stalled++) {
        if (stalled == LONGEST_STALL)
            return scale;
        const double least = relax(self, scale);
        if (least > 0.1) {
            scale = fmin(1, scale + GROWTH * fmin(1, 1.5 * least));
            stalled = 0;
        }
    }
    for (int step = 0; step < MOST_SETTLING && (relax(self, 1) < 0.75 || step < FEWEST_SETTLING);)
        step++;
    return 1;
}

static void check_packed(void *scene) {
    gap_check(scene, 0);
}

void pack_grow(Crowd *crowd, const Pose *poses, int count, Random *random) {
    Scene *scene = crowd->scene;
    const int first = scene->cell_count, total = first + count;
    Pose *seeds = find_seeds(crowd, poses, count, random);
    for (int c = 0; c < count; c++)
        crowd_put(crowd, first + c, poses[c]);
    crowd_close(crowd);

    Packing self = {scene, gap_confines(scene), NEW(Mould, total), 0, NEW(Putty, total)};
    for (int c = 0; c < total; c++)
        self.cells[c] = putty_new(
            mould_for(&self, c), scene_positions(scene, c), c >= first, FIRST_SCALE,
            c >= first ? vec_sub(seeds[c - first].centre, poses[c - first].centre) : vec(0, 0, 0));
    const double scale = grow(&self);
    for (int c = 0; c < total; c++) {
        if (scale == 1)
            putty_shape_sites(&self.cells[c], scene_positions(scene, c));
        putty_free(&self.cells[c]);
    }
    for (int m = 0; m < self.mould_count; m++)
        putty_free_mould(&self.moulds[m]);
    gap_free_confines(&self.confines);
    FREE_ALL(seeds, self.moulds, self.cells, self.touches.all);
    if (scale < 1 || fail_attempt(check_packed, scene)) {
        char why[64];
        snprintf(why, sizeof why, "they jam at %.0f%% of their volume",
                 floor(99.9 * pow(scale, 3)));
        refuse(crowd, count, why);
    }
}

#include "packing/pack.h"

#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/progress.h"
#include "gaps/crossing.h"
#include "models/shape.h"
#include "packing/seeds.h"
#include "packing/soft_contact.h"
#include "scene/bonds.h"

/* New cells grow by at most this fraction of their full size in a step. This and the counts of
 * steps below were found by trial. */
static const double GROWTH = 0.0015;

/* The target gap between surfaces, in µm, from the paper. */
static const double GAP = 0.4;

enum {
    STEPS_PER_SEARCH = 6,
    LONGEST_STALL = 1200,
    FEWEST_FINAL_STEPS = 120,
    MOST_FINAL_STEPS = 900
};

typedef struct {
    Scene *scene;
    Boundaries boundaries;
    SoftBasis *bases;
    int basis_count;
    SoftCell *cells;
    SoftContacts contacts;
    double reach;
    int steps;
    Progress progress;
} Packing;

static const SoftBasis *basis_for(Packing *self, int number) {
    const Cell *cells = self->scene->problem.cells, *cell = &cells[number];
    self->reach = fmax(self->reach, hypot(GAP + 2 * STEPS_PER_SEARCH * LONGEST_MOVE,
                                          0.9 * sqrt(shape_area(cell) / soft_basis_count(cell))));
    for (int c = number - 1; c >= 0; c--)
        if (cells[c].kind == cell->kind && cells[c].sites.data == cell->sites.data &&
            self->cells[c].basis->count == soft_basis_count(cell))
            return self->cells[c].basis;
    self->bases[self->basis_count] = soft_basis_new(cell);
    return &self->bases[self->basis_count++];
}

/* Takes one step with the new cells at `scale`. Returns the least gap over GAP, at most 1. */
static double pack_step(Packing *self, double scale) {
    const int count = self->scene->problem.cell_count;
    for (int c = 0; c < count; c++) {
        self->cells[c].scale = self->cells[c].grows ? scale : 1;
        soft_cell_forces(&self->cells[c]);
    }
    if (self->steps++ % STEPS_PER_SEARCH == 0)
        soft_contacts_find(&self->contacts, &self->boundaries, self->cells, count, self->reach);
    const double least = soft_contacts_repel(&self->contacts, self->cells, GAP);
    for (int c = 0; c < count; c++)
        soft_cell_move(&self->cells[c]);
    return least / GAP;
}

static void show_progress(Packing *self, double scale, int final_steps) {
    if (!progress_due(&self->progress))
        return;
    const double left = (1 - scale) / GROWTH + max_int(FEWEST_FINAL_STEPS - final_steps, 1);
    char message[64];
    snprintf(message, sizeof message, "packing, at %.0f%% of the cells' volume",
             100 * pow(scale, 3));
    progress_show(&self->progress,
                  (ProgressMark){clock_seconds(), self->steps / (self->steps + left)}, message);
}

/* Growth pauses while any gap is too small. Returns the scale reached, below 1 if the cells jam. */
static double grow(Packing *self) {
    double scale = SEED_SCALE;
    for (int stalled = 0; scale < 1; stalled++) {
        if (stalled == LONGEST_STALL)
            return scale;
        const double least = pack_step(self, scale);
        show_progress(self, scale, 0);
        if (least > 0.1) {
            scale = fmin(1, scale + GROWTH * fmin(1, 1.5 * least));
            stalled = 0;
        }
    }
    for (int step = 0;
         step < MOST_FINAL_STEPS && (pack_step(self, 1) < 0.75 || step < FEWEST_FINAL_STEPS);
         step++)
        show_progress(self, 1, step);
    return 1;
}

void pack_grow(Placement *placement, const Pose *poses, int count, Random *random) {
    Scene *scene = placement->scene;
    const int first = scene->problem.cell_count, total = first + count;
    Pose *seeds = seeds_near(placement, poses, count, random);
    for (int c = 0; c < count; c++)
        placement_put(placement, first + c, poses[c]);
    placement_close(placement);

    /* Cells with bonds are fixed, since pushing one aside would stretch its bonds. */
    bool *bound = bonds_find_bound(&scene->problem, &scene->frame);
    Packing self = {scene, boundaries_closed(&scene->problem), NEW(SoftBasis, total), 0,
                    NEW(SoftCell, total)};
    for (int c = 0; c < total; c++)
        self.cells[c] = soft_cell_new(
            basis_for(&self, c), scene_positions(scene, c),
            bound[c] ? MOTION_FIXED : (Motion)scene->problem.cells[c].motion, c >= first,
            SEED_SCALE,
            c >= first ? vec_sub(seeds[c - first].centre, poses[c - first].centre) : vec(0, 0, 0));
    self.progress = progress_start(isatty(STDERR_FILENO));
    const double scale = grow(&self);
    progress_finish(&self.progress);
    for (int c = 0; c < total; c++) {
        if (scale == 1)
            soft_cell_shape_sites(&self.cells[c], scene_positions(scene, c));
        soft_cell_free(&self.cells[c]);
    }
    for (int m = 0; m < self.basis_count; m++)
        soft_basis_free(&self.bases[m]);
    boundaries_free(&self.boundaries);
    FREE_ALL(seeds, bound, self.bases, self.cells, self.contacts.all);
    if (scale < 1 || crossing_find(&scene->problem, NULL, scene->frame.position, 0)) {
        char why[64];
        snprintf(why, sizeof why, "they jam at %.0f%% of their volume",
                 floor(99.9 * pow(scale, 3)));
        placement_fail(placement, count, why);
    }
}

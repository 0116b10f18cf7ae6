/* The kink guard, for a cell that its data sites no longer resolve.
 *
 * Once a kink nears half the spacing of the sites, the interpolant rings and its forces feed the
 * ringing. At a sharp tip, area is lost until the law stops resisting. No time step cures either,
 * and no force can be trusted to, so the cell is ironed at every step. */
#include "base/memory.h"
#include "guards/guard.h"
#include "guards/ironing.h"

typedef struct {
    Iron *irons; /* for each batch */
    int count;
    bool *kinked; /* for each own cell */
} Kinks;

static void *open_irons(Cells *cells) {
    Kinks *self = NEW(Kinks, 1);
    *self = (Kinks){NEW(Iron, cells->batches.count), cells->batches.count, NEW(bool, cells->count)};
    for (int b = 0; b < self->count; b++)
        self->irons[b] = iron_new(cells->batches.batches[b].members->cell);
    return self;
}

static void close_irons(void *own) {
    Kinks *self = own;
    for (int b = 0; b < self->count; b++)
        iron_free(&self->irons[b]);
    FREE_ALL(self->irons, self->kinked, self);
}

static const Iron *iron_for(const Watch *watch, int m) {
    const Kinks *self = watch->own;
    return &self->irons[watch->cells->berths[m].batch - watch->cells->batches.batches];
}

static void inspect(Watch *watch) {
    const Kinks *self = watch->own;
    const Cells *cells = watch->cells;
    for (int m = 0; m < cells->count; m++)
        watch->acts[m] = cells->marks[m].leaks = self->kinked[m] =
            !cell_is_rigid(cells->members[m].cell) &&
            iron_is_needed(iron_for(watch, m), &cells->measures[m], cells->members[m].at_refresh);
}

static void iron(Watch *watch, double whole_step) {
    (void)whole_step;
    const Kinks *self = watch->own;
    const Cells *cells = watch->cells;
    for (int m = 0; m < cells->count; m++)
        watch->acts[m] =
            self->kinked[m] && iron_apply(iron_for(watch, m), cells->members[m].cell,
                                          &cells->measures[m], cells->members[m].position);
}

EVERY_FIELD
const Guard KINKS_GUARD = {
    "kinks were ironed",
    inspect,
    {.open = open_irons, .close = close_irons, .after_step = iron, .is_urgent = true}};

#include "openings/cell_exchange.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/volume.h"
#include "models/shape.h"
#include "openings/passage.h"
#include "parallel/ranks.h"
#include "scene/slots.h"

/* In grid spacings: the depth of a cell's front at insertion. A cycle may then carry it as far as
 * ENTRY_DEPTH. */
static const double INSERTION_DEPTH = ENTRY_DEPTH - 6;

/* In µm: the gap between a new feed and the cells ahead of it; and the farthest that a feed
 * retreats, which is past any cell that a reversed flow leaves in the opening. */
static const double FEED_GAP = 1, LONGEST_RETREAT = 20;

/* One cell's term in the state's `net_inserted`, if this fraction of its volume counts. */
static Vec tally_of(const Cell *cell, double fraction) {
    const bool red = cell->kind == KIND_RBC, counts = fraction > 0.5;
    return vec(red * fraction * shape_kept_volume(cell), red && counts,
               cell->kind == KIND_PLATELET && counts);
}

static ptrdiff_t opening_of(const Cells *cells, const LocalCell *local) {
    const Opening *opening = cells->passages[local->index].opening;
    return opening ? opening - cells->problem->openings : NO_OPENING;
}

/* Returns each opening's tally of what lies beyond its entry depth. The caller frees the result. */
static Vec *tally_beyond(const Cells *cells) {
    const Problem *problem = cells->problem;
    Vec *sums = NEW(Vec, problem->opening_count);
    passage_find(cells);
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const ptrdiff_t k = opening_of(cells, local);
        if (k != NO_OPENING)
            sums[k] = vec_add(
                sums[k],
                tally_of(local->cell,
                         volume_fraction_beyond(local->cell, local->position, &problem->openings[k],
                                                ENTRY_DEPTH * problem->domain.spacing)));
    }
    ranks_sum(sums->at, 3 * problem->opening_count);
    return sums;
}

typedef struct {
    double least, most;
} Depths;

static Depths depths_of(const LocalCell *local, const Opening *opening) {
    Depths depths = {INFINITY, -INFINITY};
    for (int i = 0; i < local->cell->sites.data; i++) {
        const double depth = opening_depth(opening, local->position[i]);
        depths = (Depths){fmin(depths.least, depth), fmax(depths.most, depth)};
    }
    return depths;
}

/* One cell of a feed, which repeats periodically. */
typedef struct {
    const Cell *cell;
    const Vec *points;
    double lag;   /* the length of the whole periods ahead of the cell */
    double front; /* the depth of the cell's front when the state's `feed_distance` is 0 */
    bool enters;
} Arrival;

/* Returns the cell that reaches opening k after `before` others. The red cells that enter are
 * spread evenly among the feed's red cells, and likewise the other kinds. */
static Arrival arrival_at(const Problem *problem, int k, double before) {
    const Opening *opening = &problem->openings[k];
    const Cell *cells = problem->feed.cells;
    for (int j = 0; j < k; j++)
        cells += problem->openings[j].feed_count;
    const double periods = floor(before / opening->feed_count);
    const int place = (int)(before - periods * opening->feed_count);
    Arrival self = {&cells[place], problem->feed.points + cells[place].first_site,
                    periods * opening->feed_length};
    self.front = bounds_of(self.points, self.cell->sites.data).high.x - self.lag;
    const bool red = self.cell->kind == KIND_RBC;
    double earlier_alike = 0;
    for (int j = 0; j < opening->feed_count; j++)
        earlier_alike += (cells[j].kind == KIND_RBC) == red ? periods + (j < place) : 0;
    const double fraction = red ? opening->rbc_fraction : opening->other_fraction;
    self.enters = round((earlier_alike + 1) * fraction) > round(earlier_alike * fraction);
    return self;
}

static void start_feeds(const Cells *cells, State *state) {
    const Problem *problem = cells->problem;
    double beyond[MOST_OPENINGS];
    for (int k = 0; k < problem->opening_count; k++)
        beyond[k] = -COUPLED_DEPTH * problem->domain.spacing;
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const ptrdiff_t k = opening_of(cells, local);
        if (k != NO_OPENING)
            beyond[k] = fmax(beyond[k], -depths_of(local, &problem->openings[k]).least);
    }
    ranks_max(beyond, problem->opening_count);
    for (int k = 0; k < problem->opening_count; k++)
        if (isnan(state->feed_distance[k]) && problem->openings[k].feed_count > 0) {
            state->feed_distance[k] = -beyond[k] - FEED_GAP - arrival_at(problem, k, 0).front;
            state->fed_cells[k] = 0;
        }
}

CellExchange cell_exchange_start(Problem *problem, Partition *partition, const Cells *cells,
                                 State *state, const Frame *at_rest) {
    const CellExchange self = {problem, partition, cells, state};
    if (!problem->domain.is_open)
        return self;
    Vec *beyond = tally_beyond(cells);
    for (int k = 0; at_rest && k < problem->opening_count; k++) {
        state->next_identity = at_rest->next_identity;
        state->inflow[k] = at_rest->inflow[k];
        state->entered_volume[k] = at_rest->entered_volume[k];
        state->net_inserted[k] =
            vec_add(beyond[k], vec(at_rest->entered_red[k], at_rest->entered_rbcs[k],
                                   at_rest->entered_platelets[k]));
    }
    free(beyond);
    start_feeds(cells, state);
    return self;
}

void cell_exchange_step(const CellExchange *self, double dt) {
    const Problem *problem = self->problem;
    State *state = self->state;
    for (int k = 0; k < problem->opening_count; k++) {
        if (problem->openings[k].feed_count == 0)
            continue;
        const double distance = dt * passage_feed_speed(&problem->openings[k], state->inflow[k]);
        if (distance > 0 || state->feed_distance[k] +
                                    arrival_at(problem, k, fmax(state->fed_cells[k] - 1, 0)).front >
                                -LONGEST_RETREAT)
            state->feed_distance[k] += distance;
    }
}

/* Returns, for each cell, 1 + the opening that it has left by, or 0; or null if no cell has left.
 * The caller frees the result. */
static double *find_leavers(const CellExchange *self) {
    const Cells *cells = self->cells;
    const Problem *problem = self->problem;
    double *exits = NEW(double, problem->cell_count), any = 0;
    passage_find(cells);
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const ptrdiff_t k = opening_of(cells, local);
        if (k != NO_OPENING && self->state->inflow[k] < 0 &&
            depths_of(local, &problem->openings[k]).most < ENTRY_DEPTH * problem->domain.spacing)
            any = exits[local->number] = (double)k + 1;
    }
    ranks_max(&any, 1);
    if (any == 0) {
        free(exits);
        return NULL;
    }
    ranks_sum(exits, problem->cell_count);
    return exits;
}

typedef struct {
    int slot, opening;
    Arrival arrival;
} Insertion;

typedef struct {
    Insertion *all;
    int64_t count, capacity;
} Insertions;

static void admit_arrivals(CellExchange *self, int k, Insertions *insertions) {
    Problem *problem = self->problem;
    State *state = self->state;
    for (; problem->openings[k].feed_count > 0 && state->inflow[k] > 0; state->fed_cells[k]++) {
        const Arrival arrival = arrival_at(problem, k, state->fed_cells[k]);
        if (state->feed_distance[k] + arrival.front < INSERTION_DEPTH * problem->domain.spacing)
            return;
        if (!arrival.enters)
            continue;
        const int slot = slots_find_vacant(problem, arrival.cell);
        self->is_full |= slot < 0;
        if (slot < 0)
            return;
        problem->cells[slot].identity = state->next_identity++;
        self->partition->cell_owner[slot] = slot % ranks_count();
        state->net_inserted[k] = vec_add(state->net_inserted[k], tally_of(arrival.cell, 1));
        RESERVE(insertions->all, insertions->capacity, insertions->count + 1);
        insertions->all[insertions->count++] = (Insertion){slot, k, arrival};
    }
}

/* A round opening's feed is twisted along its length, so that successive periods differ. */
static void place_inserted(const CellExchange *self, const Insertion *insertion) {
    State *state = self->state;
    const Opening *opening = &self->problem->openings[insertion->opening];
    int m = 0, first = 0;
    for (int c = 0; c < insertion->slot; c++)
        if (partition_owns(self->partition, c)) {
            first += self->problem->cells[c].sites.data;
            m++;
        }
    const Vec velocity =
        vec_scale(passage_feed_speed(opening, state->inflow[insertion->opening]), opening->normal);
    for (int i = 0; i < insertion->arrival.cell->sites.data; i++) {
        Vec point = insertion->arrival.points[i];
        point.x -= insertion->arrival.lag;
        point = matrix_apply(matrix_rotation(vec(1, 0, 0), opening->feed_twist * point.x), point);
        point.x += state->feed_distance[insertion->opening];
        state->position[first + i] = state->at_refresh[first + i] = opening_global(opening, point);
        state->velocity[first + i] = velocity;
    }
    for (int g = 0; g < GUARDS; g++)
        state->acted_in_frame[g][m] = 0;
}

/* A slot that is vacated in this call is not reused until a later call. */
bool cell_exchange_update(CellExchange *self) {
    Problem *problem = self->problem;
    Partition *partition = self->partition;
    State *state = self->state;
    if (!problem->domain.is_open || problem->cell_count == 0)
        return false;
    double *exits = find_leavers(self);
    int *before = NEW(int, problem->cell_count);
    COPY(before, partition->cell_owner, problem->cell_count);
    Insertions insertions = {0};
    for (int k = 0; k < problem->opening_count; k++)
        admit_arrivals(self, k, &insertions);
    for (int c = 0; exits && c < problem->cell_count; c++)
        if (exits[c] > 0) {
            Vec *net_inserted = &state->net_inserted[(int)exits[c] - 1];
            *net_inserted = vec_sub(*net_inserted, tally_of(&problem->cells[c], 1));
            problem->cells[c].identity = VACANT;
            partition->cell_owner[c] = NOBODY;
        }
    const bool changed = exits || insertions.count > 0;
    if (changed) {
        partition_move(partition, before, state);
        for (const Insertion *insertion = insertions.all;
             insertion < insertions.all + insertions.count; insertion++)
            if (partition_owns(partition, insertion->slot))
                place_inserted(self, insertion);
    }
    FREE_ALL(exits, before, insertions.all);
    return changed;
}

void cell_exchange_describe(const CellExchange *self, Frame *frame) {
    if (!self->problem->domain.is_open)
        return;
    Vec *beyond = tally_beyond(self->cells);
    frame->next_identity = self->state->next_identity;
    for (int k = 0; k < self->problem->opening_count; k++) {
        const Vec entered = vec_sub(self->state->net_inserted[k], beyond[k]);
        frame->entered_red[k] = entered.x;
        frame->entered_rbcs[k] = entered.y;
        frame->entered_platelets[k] = entered.z;
    }
    free(beyond);
}

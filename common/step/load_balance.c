#include "step/load_balance.h"

#include "base/memory.h"
#include "base/numbers.h"

/* In µm: the mean distance, across the columns, after which the cells are dealt again. Their sites
 * reach about as far from their centres anyway. */
static const double FARTHEST_STRAY = 4;

typedef struct {
    const Cell *cell;
    double key;
    int number;
} Card;

static int burden_of(const Cell *cell) {
    return cell->sites.sample + cell->sites.data;
}

/* Cells of one size have the same counts of all places. The largest come first. */
static int compare_sizes(const Cell *a, const Cell *b) {
    return burden_of(a) != burden_of(b)         ? burden_of(b) - burden_of(a)
           : a->sites.data != b->sites.data     ? b->sites.data - a->sites.data
           : a->sites.degree != b->sites.degree ? b->sites.degree - a->sites.degree
           : a->receptors != b->receptors       ? b->receptors - a->receptors
                                                : cell_is_rigid(b) - cell_is_rigid(a);
}

static int compare_cards(const void *first, const void *second) {
    const Card *a = first, *b = second;
    const int sizes = a->cell ? compare_sizes(a->cell, b->cell) : 0;
    return sizes ? sizes : a->key != b->key ? (a->key > b->key ? 1 : -1) : a->number - b->number;
}

static void sort_cards(Card *cards, int count) {
    qsort(cards, (size_t)count, sizeof *cards, compare_cards);
}

/* What does not divide evenly goes to the ranks with the least burden. Among equals, multiples of
 * the golden ratio spread it over the box. */
static void find_quotas(int cells, int burden_each, double *burden, int *quota) {
    const int ranks = ranks_count();
    Card *order = NEW(Card, ranks);
    for (int r = 0; r < ranks; r++)
        order[r] = (Card){NULL, burden[r] + wrap(0.618034 * r, 1), r};
    sort_cards(order, ranks);
    for (int i = 0; i < ranks; i++) {
        const int r = order[i].number;
        quota[r] = cells / ranks + (i < cells % ranks);
        burden[r] += (double)quota[r] * burden_each;
    }
    free(order);
}

/* The cards are sorted along z. Each row of columns takes its run of them, and sorts that along x.
 */
static void deal_size(Card *cards, const Vec *places, const Grid *grid, const int *quota,
                      int *owner) {
    for (int row = 0; row < grid->parts[2]; row++) {
        int count = 0;
        for (int column = 0; column < grid->parts[0]; column++)
            count += quota[grid_rank(grid, column, row)];
        for (int i = 0; i < count; i++)
            cards[i].key = places[cards[i].number].x;
        sort_cards(cards, count);
        for (int r = grid_rank(grid, 0, row); r < grid_rank(grid, 0, row + 1); r++)
            for (int i = 0; i < quota[r]; i++)
                owner[cards++->number] = r;
    }
}

/* `own` has a place for each of this rank's cells in the division `before`. */
static void deal_cells(const Division *before, const Vec *own, const Grid *grid, int *owner) {
    const Problem *problem = before->problem;
    Vec *places = NEW(Vec, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++)
        if (division_owns(before, c))
            places[c] = domain_fold(&problem->domain, *own++);
    ranks_sum((double *)places, 3 * problem->cell_count);
    Card *cards = NEW(Card, problem->cell_count);
    int count = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        owner[c] = NOBODY;
        if (problem->cells[c].identity != VACANT)
            cards[count++] = (Card){&problem->cells[c], places[c].z, c};
    }
    sort_cards(cards, count);
    double *burden = NEW(double, ranks_count());
    int *quota = NEW(int, ranks_count());
    for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && compare_sizes(cards[to].cell, cards[from].cell) == 0)
            to++;
        find_quotas(to - from, burden_of(cards[from].cell), burden, quota);
        deal_size(cards + from, places, grid, quota, owner);
    }
    FREE_ALL(places, cards, burden, quota);
}

/* Of this rank's cells. Free them. */
static Vec *centres_of(const Division *division, const Vec *positions) {
    Vec *centres = NEW(Vec, division->own.of[PLACE_CELL]);
    for (int c = 0, m = 0; c < division->problem->cell_count; c++)
        if (division_owns(division, c)) {
            centres[m++] = vec_mean(positions, division->problem->cells[c].sites.data);
            positions += division->problem->cells[c].sites.data;
        }
    return centres;
}

Division deal_scene(const Scene *scene) {
    const Problem *problem = &scene->problem;
    const Grid grid = grid_new(&problem->domain);
    Division self = {problem, NEW(int, problem->cell_count), NEW(int, problem->wall.count)};
    Vec *places = centres_of(scene->division, scene->frame.position);
    for (int m = 0; m < scene->state.counts.of[PLACE_CELL]; m++)
        places[m] =
            isnan(vec_norm(scene->state.dealt_at[m])) ? places[m] : scene->state.dealt_at[m];
    deal_cells(scene->division, places, &grid, self.cell_owner);
    free(places);
    for (int p = 0; p < problem->wall.count; p++)
        self.wall_owner[p] = grid_owner(&grid, problem->wall.anchor[p]);
    division_count(&self);
    return self;
}

void deal_start(const Division *division, State *state) {
    Vec *centres = centres_of(division, state->position);
    for (int m = 0; m < state->counts.of[PLACE_CELL] && ranks_count() > 1; m++)
        state->dealt_at[m] = isnan(vec_norm(state->dealt_at[m])) ? centres[m] : state->dealt_at[m];
    free(centres);
}

/* By the places in the state. Returns whether any changed its rank. */
static bool deal_state(Division *division, const Grid *grid, State *state) {
    const int count = division->problem->cell_count;
    int *owner = NEW(int, count), *before = division->cell_owner;
    deal_cells(division, state->dealt_at, grid, owner);
    const bool changed = memcmp(owner, before, (size_t)count * sizeof *owner) != 0;
    division->cell_owner = owner;
    if (changed)
        division_move(division, before, state);
    free(before);
    return changed;
}

void deal_newcomers(Division *division, const Grid *grid, State *state) {
    deal_start(division, state);
    if (ranks_count() > 1)
        deal_state(division, grid, state);
}

/* It looks at the own cells alone, as it does so often. */
static bool have_strayed(const Cells *cells, const Grid *grid, const State *state) {
    double excess = 0;
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const Vec way = vec_sub(vec_mean(member->position, member->cell->sites.data),
                                state->dealt_at[member->index]);
        excess +=
            hypot(grid->parts[0] > 1 ? way.x : 0, grid->parts[2] > 1 ? way.z : 0) - FARTHEST_STRAY;
    }
    ranks_sum(&excess, 1);
    return excess > 0;
}

bool deal_again(Division *division, const Cells *cells, const Grid *grid, State *state) {
    if (ranks_count() == 1 || division->problem->cell_count == 0 ||
        !have_strayed(cells, grid, state))
        return false;
    Vec *centres = centres_of(division, state->position);
    for (int m = 0; m < cells->count; m++)
        state->dealt_at[m] = centres[m];
    free(centres);
    return deal_state(division, grid, state);
}

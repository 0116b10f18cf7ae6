#include "step/load_balance.h"

#include "base/memory.h"
#include "base/numbers.h"

/* In µm: the cells' mean drift across the ranks' columns at which they are reassigned. A cell's
 * sites reach about as far from its centre anyway. */
static const double FARTHEST_DRIFT = 4;

typedef struct {
    const Cell *cell;
    double key;
    int number;
} SortEntry;

static int cost_of(const Cell *cell) {
    return cell->sites.sample + cell->sites.data;
}

/* Sorts the largest first. Cells that compare equal have the same count of items at every Place. */
static int compare_sizes(const Cell *a, const Cell *b) {
    return cost_of(a) != cost_of(b)             ? cost_of(b) - cost_of(a)
           : a->sites.data != b->sites.data     ? b->sites.data - a->sites.data
           : a->sites.degree != b->sites.degree ? b->sites.degree - a->sites.degree
           : a->receptors != b->receptors       ? b->receptors - a->receptors
                                                : cell_is_rigid(b) - cell_is_rigid(a);
}

static int compare_entries(const void *first, const void *second) {
    const SortEntry *a = first, *b = second;
    const int sizes = a->cell ? compare_sizes(a->cell, b->cell) : 0;
    return sizes ? sizes : a->key != b->key ? (a->key > b->key ? 1 : -1) : a->number - b->number;
}

static void sort_entries(SortEntry *entries, int count) {
    qsort(entries, (size_t)count, sizeof *entries, compare_entries);
}

/* Divides the cells evenly, and gives the remainder to the ranks with the least cost so far. Ties
 * are broken by multiples of the golden ratio, which spreads the remainder over the box. */
static void find_quotas(int cells, int cost_each, double *cost, int *quota) {
    const int ranks = ranks_count();
    SortEntry *order = NEW(SortEntry, ranks);
    for (int r = 0; r < ranks; r++)
        order[r] = (SortEntry){NULL, cost[r] + wrap(0.618034 * r, 1), r};
    sort_entries(order, ranks);
    for (int i = 0; i < ranks; i++) {
        const int r = order[i].number;
        quota[r] = cells / ranks + (i < cells % ranks);
        cost[r] += (double)quota[r] * cost_each;
    }
    free(order);
}

/* `entries` arrive sorted along z. Each row of ranks takes the next run of them, sorted along x. */
static void assign_one_size(SortEntry *entries, const Vec *places, const Grid *grid,
                            const int *quota, int *owner) {
    for (int row = 0; row < grid->parts[2]; row++) {
        int count = 0;
        for (int column = 0; column < grid->parts[0]; column++)
            count += quota[grid_rank(grid, column, row)];
        for (int i = 0; i < count; i++)
            entries[i].key = places[entries[i].number].x;
        sort_entries(entries, count);
        for (int r = grid_rank(grid, 0, row); r < grid_rank(grid, 0, row + 1); r++)
            for (int i = 0; i < quota[r]; i++)
                owner[entries++->number] = r;
    }
}

/* `local_places` has a position for each local cell of the partition `before`. */
static void assign_cells(const Partition *before, const Vec *local_places, const Grid *grid,
                         int *owner) {
    const Problem *problem = before->problem;
    Vec *places = NEW(Vec, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++)
        if (partition_owns(before, c))
            places[c] = domain_fold(&problem->domain, *local_places++);
    ranks_sum((double *)places, 3 * problem->cell_count);
    SortEntry *entries = NEW(SortEntry, problem->cell_count);
    int count = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        owner[c] = NOBODY;
        if (problem->cells[c].identity != VACANT)
            entries[count++] = (SortEntry){&problem->cells[c], places[c].z, c};
    }
    sort_entries(entries, count);
    double *cost = NEW(double, ranks_count());
    int *quota = NEW(int, ranks_count());
    for (int from = 0, to = 0; from < count; from = to) {
        while (to < count && compare_sizes(entries[to].cell, entries[from].cell) == 0)
            to++;
        find_quotas(to - from, cost_of(entries[from].cell), cost, quota);
        assign_one_size(entries + from, places, grid, quota, owner);
    }
    FREE_ALL(places, entries, cost, quota);
}

/* Returns the centres of the local cells. The caller frees the result. */
static Vec *centres_of(const Partition *partition, const Vec *positions) {
    Vec *centres = NEW(Vec, partition->own.of[PLACE_CELL]);
    for (int c = 0, m = 0; c < partition->problem->cell_count; c++)
        if (partition_owns(partition, c)) {
            centres[m++] = vec_mean(positions, partition->problem->cells[c].sites.data);
            positions += partition->problem->cells[c].sites.data;
        }
    return centres;
}

Partition load_balance_scene(const Scene *scene) {
    const Problem *problem = &scene->problem;
    const Grid grid = grid_new(&problem->domain);
    Partition self = {problem, NEW(int, problem->cell_count), NEW(int, problem->wall.count)};
    Vec *places = centres_of(scene->partition, scene->frame.position);
    for (int m = 0; m < scene->state.counts.of[PLACE_CELL]; m++)
        places[m] =
            isnan(vec_norm(scene->state.assigned_at[m])) ? places[m] : scene->state.assigned_at[m];
    assign_cells(scene->partition, places, &grid, self.cell_owner);
    free(places);
    for (int p = 0; p < problem->wall.count; p++)
        self.wall_owner[p] = grid_owner(&grid, problem->wall.anchor[p]);
    partition_count(&self);
    return self;
}

void load_balance_start(const Partition *partition, State *state) {
    Vec *centres = centres_of(partition, state->position);
    for (int m = 0; m < state->counts.of[PLACE_CELL] && ranks_count() > 1; m++)
        state->assigned_at[m] =
            isnan(vec_norm(state->assigned_at[m])) ? centres[m] : state->assigned_at[m];
    free(centres);
}

/* Assigns the cells by state->assigned_at. Returns whether any cell changed rank. */
static bool repartition(Partition *partition, const Grid *grid, State *state) {
    const int count = partition->problem->cell_count;
    int *owner = NEW(int, count), *before = partition->cell_owner;
    assign_cells(partition, state->assigned_at, grid, owner);
    const bool changed = memcmp(owner, before, (size_t)count * sizeof *owner) != 0;
    partition->cell_owner = owner;
    if (changed)
        partition_move(partition, before, state);
    free(before);
    return changed;
}

void load_balance_after_exchange(Partition *partition, const Grid *grid, State *state) {
    load_balance_start(partition, state);
    if (ranks_count() > 1)
        repartition(partition, grid, state);
}

/* Loops over the local cells only, since it runs after every cycle. */
static bool have_drifted(const Cells *cells, const Grid *grid, const State *state) {
    double excess = 0;
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const Vec drift = vec_sub(vec_mean(local->position, local->cell->sites.data),
                                  state->assigned_at[local->index]);
        excess += hypot(grid->parts[0] > 1 ? drift.x : 0, grid->parts[2] > 1 ? drift.z : 0) -
                  FARTHEST_DRIFT;
    }
    ranks_sum(&excess, 1);
    return excess > 0;
}

bool load_balance_update(Partition *partition, const Cells *cells, const Grid *grid, State *state) {
    if (ranks_count() == 1 || partition->problem->cell_count == 0 ||
        !have_drifted(cells, grid, state))
        return false;
    Vec *centres = centres_of(partition, state->position);
    for (int m = 0; m < cells->count; m++)
        state->assigned_at[m] = centres[m];
    free(centres);
    return repartition(partition, grid, state);
}

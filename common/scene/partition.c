#include "scene/partition.h"

#include "base/memory.h"
#include "base/random.h"

static int *owners_in_blocks(int count) {
    int *owner = NEW(int, count);
    for (int i = 0; i < count; i++)
        owner[i] = (int)((int64_t)i * ranks_count() / count);
    return owner;
}

Partition partition_in_blocks(const Problem *problem) {
    Partition self = {problem, owners_in_blocks(problem->cell_count),
                      owners_in_blocks(problem->wall.count)};
    for (int c = 0; c < problem->cell_count; c++)
        self.cell_owner[c] = problem->cells[c].identity == VACANT ? NOBODY : self.cell_owner[c];
    partition_count(&self);
    return self;
}

void partition_free(Partition *partition) {
    FREE_ALL(partition->cell_owner, partition->wall_owner);
}

/* The items of a divided place come in pieces, one per cell or wall point, each with one owner. */
typedef struct {
    bool is_local;
    int items;
} Piece;

static int piece_count(const Partition *self, Place place) {
    return place == PLACE_WALL ? self->problem->wall.count : self->problem->cell_count;
}

static Piece piece_at(const Partition *self, Place place, int index) {
    if (place == PLACE_WALL)
        return (Piece){self->wall_owner[index] == ranks_this(), 1};
    return (Piece){partition_owns(self, index),
                   place_count_in_cell(place, &self->problem->cells[index])};
}

void partition_count(Partition *partition) {
    partition->own = problem_counts(partition->problem);
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        for (int p = 0; place_is_divided(place) && p < piece_count(partition, place); p++) {
            const Piece piece = piece_at(partition, place, p);
            partition->own.of[place] -= piece.is_local ? 0 : piece.items;
        }
}

bool partition_next(const Partition *partition, const Items *items, LocalRange *range) {
    const Place place = items->row->place;
    *range =
        (LocalRange){range->in_whole + range->count, range->in_own + range->count, 0, range->next};
    if (!partition || !place_is_divided(place)) {
        range->count = items->count - range->in_own;
        return range->count > 0;
    }
    for (; range->in_own < items->count && range->next < piece_count(partition, place);
         range->next++) {
        const Piece piece = piece_at(partition, place, range->next);
        if (!piece.is_local && range->count > 0)
            break;
        *(piece.is_local ? &range->count : &range->in_whole) += piece.items;
    }
    return range->count > 0;
}

typedef enum { COUNT, PACK, UNPACK, RESET } Transfer;

/* Applies `what` to all of one cell's items, and returns their size in bytes. `first` has the
 * cell's first index for each place in the record, and is advanced past the cell. */
static size_t transfer_cell(Record record, const Cell *cell, Counts *first, char *packet,
                            Transfer what) {
    size_t total = 0;
    EACH_ROW(row) {
        if (!place_is_of_cells(row->place) || row->part != record.part)
            continue;
        Items items = record_items(record, row);
        items.count = place_count_in_cell(row->place, cell);
        const size_t bytes = (size_t)items.count * items.size;
        if (what != COUNT && bytes > 0) {
            items.first += (size_t)first->of[row->place] * items.size;
            if (what == RESET)
                items_reset(&items, 0);
            else
                memcpy(what == PACK ? packet + total : items.first,
                       what == PACK ? items.first : packet + total, bytes);
        }
        total += bytes;
    }
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        first->of[place] += place_is_of_cells(place) ? place_count_in_cell(place, cell) : 0;
    return total;
}

/* Applies `what` to the cells that `mine` assigns to this rank. Each uses the packet of the rank
 * that `others` assigns it to. `at` has the offset in each rank's packet, and is advanced. */
static void transfer_cells(const Problem *problem, const int *mine, const int *others,
                           Record record, char *packets, size_t *at, Transfer what) {
    Counts first = {0};
    for (int c = 0; c < problem->cell_count; c++) {
        if (mine[c] != ranks_this())
            continue;
        if (others[c] == NOBODY)
            transfer_cell(record, &problem->cells[c], &first, NULL, what == UNPACK ? RESET : COUNT);
        else
            at[others[c]] += transfer_cell(record, &problem->cells[c], &first,
                                           packets ? packets + at[others[c]] : NULL, what);
    }
}

/* Allocates one packet for each rank, and sets `at` to the start of each. */
static char *new_packets(const Problem *problem, const int *mine, const int *others, Record record,
                         size_t *at, Message *messages) {
    size_t total = 0;
    CLEAR(at, ranks_count());
    transfer_cells(problem, mine, others, record, NULL, at, COUNT);
    for (int r = 0; r < ranks_count(); r++) {
        messages[r] = (Message){r, NULL, at[r]};
        at[r] = total;
        total += messages[r].bytes;
    }
    char *packets = NEW(char, (int64_t)total);
    for (int r = 0; r < ranks_count(); r++)
        messages[r].data = packets + at[r];
    return packets;
}

void partition_move(Partition *partition, const int *owner_before, State *local) {
    const Problem *problem = partition->problem;
    const int *owner = partition->cell_owner;
    size_t *at = NEW(size_t, ranks_count());
    Message *sends = NEW(Message, ranks_count()), *receives = NEW(Message, ranks_count());
    char *leaving = new_packets(problem, owner_before, owner, state_record(local), at, sends);
    transfer_cells(problem, owner_before, owner, state_record(local), leaving, at, PACK);
    partition_count(partition);
    Counts counts = local->counts;
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        counts.of[place] = place_is_of_cells(place) ? partition->own.of[place] : counts.of[place];
    state_resize(local, counts);
    char *arriving = new_packets(problem, owner, owner_before, state_record(local), at, receives);
    ranks_exchange(sends, ranks_count(), receives, ranks_count());
    transfer_cells(problem, owner, owner_before, state_record(local), arriving, at, UNPACK);
    FREE_ALL(at, sends, receives, leaving, arriving);
}

uint64_t partition_hash(const Partition *partition, Record local, int format) {
    uint64_t hash = 0;
    EACH_ROW(row) {
        const Items items = record_items(local, row);
        const bool is_replicated = !partition || !place_is_divided(row->place);
        if (items_length(&items) == 0 || row->format > format ||
            (is_replicated && !ranks_is_root()))
            continue;
        const uint64_t name = random_hash(0, row->name, strlen(row->name));
        const int64_t width = row_width(row);
        for (LocalRange range = {0}; partition_next(partition, &items, &range);)
            for (int64_t i = 0; i < width * range.count; i++) {
                const double entry[2] = {(double)(width * range.in_whole + i),
                                         items_get(&items, width * range.in_own + i)};
                if (entry[1] != row->fallback && !isnan(entry[1]))
                    hash += random_hash(name, entry, sizeof entry);
            }
    }
    return ranks_sum_word(hash);
}

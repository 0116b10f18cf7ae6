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

/* A divided place is a row of pieces, each of which has one owner. */
typedef struct {
    bool own;
    int items;
} Piece;

static int piece_count(const Partition *self, Place place) {
    return place == PLACE_WALL ? self->problem->wall.count : self->problem->cell_count;
}

static Piece piece_at(const Partition *self, Place place, int index) {
    if (place == PLACE_WALL)
        return (Piece){self->wall_owner[index] == ranks_own(), 1};
    return (Piece){partition_owns(self, index),
                   place_count_in_cell(place, &self->problem->cells[index])};
}

void partition_count(Partition *partition) {
    partition->own = problem_counts(partition->problem);
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        for (int p = 0; place_is_divided(place) && p < piece_count(partition, place); p++) {
            const Piece piece = piece_at(partition, place, p);
            partition->own.of[place] -= piece.own ? 0 : piece.items;
        }
}

bool partition_next(const Partition *partition, const Items *items, OwnItems *stretch) {
    const Place place = items->row->place;
    *stretch = (OwnItems){stretch->in_whole + stretch->count, stretch->in_own + stretch->count, 0,
                          stretch->next};
    if (!partition || !place_is_divided(place)) {
        stretch->count = items->count - stretch->in_own;
        return stretch->count > 0;
    }
    for (; stretch->in_own < items->count && stretch->next < piece_count(partition, place);
         stretch->next++) {
        const Piece piece = piece_at(partition, place, stretch->next);
        if (!piece.own && stretch->count > 0)
            break;
        *(piece.own ? &stretch->count : &stretch->in_whole) += piece.items;
    }
    return stretch->count > 0;
}

typedef enum { COUNT, PACK, UNPACK, RESET } Transfer;

/* Does that with all of one cell's items, and returns their bytes. `first` has the place of the
 * cell in the record, and is moved past it. */
static size_t carry(Record record, const Cell *cell, Counts *first, char *packet, Transfer what) {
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

/* For the cells that are this rank's by one list of owners, with a parcel for each rank of the
 * other. `at` has the place in each parcel, and is moved on. */
static void carry_all(const Problem *problem, const int *mine, const int *others, Record record,
                      char *packets, size_t *at, Transfer what) {
    Counts first = {0};
    for (int c = 0; c < problem->cell_count; c++) {
        if (mine[c] != ranks_own())
            continue;
        if (others[c] == NOBODY)
            carry(record, &problem->cells[c], &first, NULL, what == UNPACK ? RESET : COUNT);
        else
            at[others[c]] += carry(record, &problem->cells[c], &first,
                                   packets ? packets + at[others[c]] : NULL, what);
    }
}

/* Makes room for the parcels, and leaves `at` at the start of each. */
static char *new_packets(const Problem *problem, const int *mine, const int *others, Record record,
                         size_t *at, Message *messages) {
    size_t total = 0;
    CLEAR(at, ranks_count());
    carry_all(problem, mine, others, record, NULL, at, COUNT);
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

void partition_move(Partition *partition, const int *owner_before, State *own) {
    const Problem *problem = partition->problem;
    const int *owner = partition->cell_owner;
    size_t *at = NEW(size_t, ranks_count());
    Message *sends = NEW(Message, ranks_count()), *receives = NEW(Message, ranks_count());
    char *leaving = new_packets(problem, owner_before, owner, state_record(own), at, sends);
    carry_all(problem, owner_before, owner, state_record(own), leaving, at, PACK);
    partition_count(partition);
    Counts counts = own->counts;
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        counts.of[place] = place_is_of_cells(place) ? partition->own.of[place] : counts.of[place];
    state_resize(own, counts);
    char *arriving = new_packets(problem, owner, owner_before, state_record(own), at, receives);
    ranks_exchange(sends, ranks_count(), receives, ranks_count());
    carry_all(problem, owner, owner_before, state_record(own), arriving, at, UNPACK);
    FREE_ALL(at, sends, receives, leaving, arriving);
}

uint64_t partition_hash(const Partition *partition, Record own, int format) {
    uint64_t hash = 0;
    EACH_ROW(row) {
        const Items items = record_items(own, row);
        const bool is_shared = !partition || !place_is_divided(row->place);
        if (items_length(&items) == 0 || row->format > format || (is_shared && !ranks_is_root()))
            continue;
        const uint64_t name = random_hash(0, row->name, strlen(row->name));
        const int64_t width = row_width(row);
        for (OwnItems stretch = {0}; partition_next(partition, &items, &stretch);)
            for (int64_t i = 0; i < width * stretch.count; i++) {
                const double entry[2] = {(double)(width * stretch.in_whole + i),
                                         items_get(&items, width * stretch.in_own + i)};
                if (entry[1] != row->fallback && !isnan(entry[1]))
                    hash += random_hash(name, entry, sizeof entry);
            }
    }
    return ranks_sum_word(hash);
}

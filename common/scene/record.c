#include "scene/record.h"

#include "base/memory.h"

Counts problem_counts(const Problem *problem) {
    const int *n = problem->domain.n;
    Counts counts = {
        {[PLACE_SINGLE] = 1,
         [PLACE_CELL] = problem->cell_count,
         [PLACE_SITE] = problem->site_count,
         [PLACE_INJURY] = problem->injury_count,
         [PLACE_WALL] = problem->wall.count,
         [PLACE_ROW] = n[1],
         [PLACE_SECTION] = wall_is_vessel(&problem->wall) ? (int64_t)n[1] * n[2] : 0,
         [PLACE_IF_OPEN] = problem->domain.is_open,
         [PLACE_SLOT] = problem->domain.is_open ? problem->cell_count : 0,
         [PLACE_OPENING] = problem->opening_count,
         [PLACE_RIM] = problem->rim_count,
         [PLACE_FEED] = problem->feed.count,
         [PLACE_WAVEFORM] = problem->waveforms.count,
         [PLACE_SOLUTE] = problem->solute_count,
         [PLACE_SOURCE] = problem->source_count,
         [PLACE_OPENING_SOLUTE] = (int64_t)problem->opening_count * problem->solute_count,
         [PLACE_ACTIVATION] = problem->activates,
         [PLACE_FEED_SITE] = problem->feed.site_count}};
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        for (Place place = PLACE_RIGID_SITE; place_is_of_cells(place); place++)
            counts.of[place] += place_count_in_cell(place, cell);
    return counts;
}

typedef struct {
    const void *first;
    size_t size;
} Structs;

/* The parameters at these places are members of structs. Every other row is a separate array, and
 * gets a size of 0. */
static Structs structs_at(const Problem *problem, Place place) {
    switch (place) {
    case PLACE_CELL:
        return (Structs){problem->cells, sizeof(Cell)};
    case PLACE_FEED:
        return (Structs){problem->feed.cells, sizeof(Cell)};
    case PLACE_OPENING:
        return (Structs){problem->openings, sizeof(Opening)};
    case PLACE_INJURY:
        return (Structs){problem->injuries, sizeof(Injury)};
    case PLACE_SOLUTE:
        return (Structs){problem->solutes, sizeof(Solute)};
    case PLACE_SOURCE:
        return (Structs){problem->sources, sizeof(SoluteSource)};
    case PLACE_ACTIVATION:
        return (Structs){&problem->activation, sizeof(Activation)};
    default:
        return (Structs){0};
    }
}

static char **pointer_to(Record record, const Row *row) {
    return (char **)(void *)((char *)record.owner + row->offset);
}

Items record_items(Record record, const Row *row) {
    const size_t size = row_item_size(row);
    const int64_t count = record.counts.of[row->place];
    if (row->part != record.part || count == 0)
        return (Items){row, NULL, size, size, 0};
    const Structs structs =
        row->part == PART_PROBLEM ? structs_at(record.owner, row->place) : (Structs){0};
    if (structs.size > 0)
        return (Items){row, (char *)structs.first + row->offset, size, structs.size, count};
    return (Items){row,
                   place_is_single(row->place) ? (char *)record.owner + row->offset
                                               : *pointer_to(record, row),
                   size, size, count};
}

int64_t items_length(const Items *items) {
    const Type type = items->row->type;
    return items->count * (type == TYPE_VECTOR ? 3 : type != TYPE_REAL);
}

static void *number_at(const Items *items, int64_t index) {
    const size_t i = (size_t)index;
    return items->first + (items->row->type == TYPE_VECTOR
                               ? i / 3 * items->stride + i % 3 * sizeof(double)
                               : i * items->stride);
}

double items_get(const Items *items, int64_t index) {
    const void *number = number_at(items, index);
    return items->row->type == TYPE_INTEGER ? *(const int *)number : *(const double *)number;
}

void items_set(const Items *items, int64_t index, double value) {
    if (items->row->type == TYPE_INTEGER)
        *(int *)number_at(items, index) = (int)value;
    else
        *(double *)number_at(items, index) = value;
}

void items_reset(const Items *items, int64_t first) {
    const int64_t length = items_length(items);
    for (int64_t i = items->row->type == TYPE_VECTOR ? 3 * first : first; i < length; i++)
        items_set(items, i, items->row->fallback);
}

static void resize(Record record, Counts counts) {
    EACH_ROW(row) {
        const int64_t before = record.counts.of[row->place], after = counts.of[row->place],
                      kept = before < after ? before : after;
        if (row->part != record.part || row->solver_owned || after == before)
            continue;
        if (!place_is_single(row->place)) {
            char **pointer = pointer_to(record, row);
            char *moved = after > 0 ? memory_new(after, row_item_size(row)) : NULL;
            if (moved && kept > 0)
                memcpy(moved, *pointer, (size_t)kept * row_item_size(row));
            free(*pointer);
            *pointer = moved;
        }
        const Items items = record_items((Record){record.part, record.owner, counts}, row);
        items_reset(&items, kept);
    }
}

void frame_resize(Frame *frame, Counts counts) {
    resize(frame_record(frame), counts);
    frame->counts = counts;
}

void frame_forget_stresses(const Frame *frame, bool of_all) {
    EACH_ROW(row) {
        const Items items = record_items(frame_record(frame), row);
        if (row->is_stress && (of_all || row->format >= 3))
            items_reset(&items, 0);
    }
}

void state_resize(State *state, Counts counts) {
    resize(state_record(state), counts);
    state->counts = counts;
}

void problem_resize_wall(Problem *problem, int points) {
    Counts counts = problem_counts(problem);
    counts.of[PLACE_WALL] = points;
    resize(problem_record(problem), counts);
    problem->wall.count = points;
}

static void check_place(Record record, Place place, const char *where) {
    EACH_ROW(row) {
        const Items items = record_items(record, row);
        for (int64_t i = 0; row->place == place && i < items_length(&items); i++)
            row_check(row, items_get(&items, i), where);
    }
}

void problem_check(const Problem *problem, const char *where) {
    static const Place PARAMETERS[] = {PLACE_SINGLE, PLACE_OPENING, PLACE_INJURY,    PLACE_WAVEFORM,
                                       PLACE_SOLUTE, PLACE_SOURCE,  PLACE_ACTIVATION};
    for (int k = 0; k < LENGTH(PARAMETERS); k++)
        check_place(problem_record(problem), PARAMETERS[k], where);
}

void cell_check(const Cell *cell, const char *where) {
    check_place(problem_record(&(Problem){.cell_count = 1, .cells = (Cell *)cell}), PLACE_CELL,
                where);
}

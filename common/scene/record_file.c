#include "scene/record_file.h"

#include "base/memory.h"

/* Items that are not plain doubles side by side pass through a buffer of this many. */
enum { CHUNK = 1024 };

static bool is_plain(const Items *items) {
    return items->row->type != TYPE_INTEGER && items->stride == items->size;
}

/* Some of a row's items, along its first axis after any time. A list may not fill its dimension. */
static Slab slab_of(const Row *row, int index, int64_t first, int64_t count) {
    const int axis = row->part == PART_FRAME;
    Slab slab = axis ? slab_at(index) : WHOLE;
    if (row->place != PLACE_SECTION) {
        slab.start[axis] = first;
        slab.count[axis] = count;
    }
    return slab;
}

static int64_t chunk_from(const Items *items, int64_t first) {
    return is_plain(items) || items->count - first < CHUNK ? items->count - first : CHUNK;
}

void record_read_row(const Dataset *file, Record record, const Row *row, int index) {
    const Items items = record_items(record, row);
    if (!row->name || items_length(&items) == 0)
        return;
    if (!file_has_row(file, row)) {
        items_reset(&items, 0);
        return;
    }
    const Variable variable = row_variable(row);
    for (int64_t first = 0, count; first < items.count; first += count) {
        double buffer[CHUNK];
        double *values = is_plain(&items) ? (double *)(void *)items.first : buffer;
        count = chunk_from(&items, first);
        dataset_read(file, &variable, slab_of(row, index, first, count), values);
        for (int64_t i = 0; row->type != TYPE_VECTOR && i < count; i++) {
            row_check(row, values[i], file->name);
            items_set(&items, first + i, values[i]);
        }
    }
}

void record_write_row(const Dataset *file, Record record, const Row *row, int index) {
    const Items items = record_items(record, row);
    if (!row->name || items_length(&items) == 0)
        return;
    const Variable variable = row_variable(row);
    for (int64_t first = 0, count; first < items.count; first += count) {
        double buffer[CHUNK];
        count = chunk_from(&items, first);
        for (int64_t i = 0; !is_plain(&items) && i < count; i++)
            buffer[i] = items_get(&items, first + i);
        dataset_write(file, &variable, slab_of(row, index, first, count),
                      is_plain(&items) ? (const double *)(const void *)items.first : buffer);
    }
}

void record_read(const Dataset *file, Record record, int index) {
    EACH_ROW(row)
        record_read_row(file, record, row, index);
}

void record_write(const Dataset *file, Record record, int index) {
    EACH_ROW(row)
        record_write_row(file, record, row, index);
}

int record_plane_count(const Row *row, const Domain *domain) {
    return row->place == PLACE_GRID    ? domain->n[1]
           : row->place == PLACE_MODES ? table_pressure_rows(domain)
                                       : 0;
}

Slab record_plane(const Row *row, int field_set, int plane) {
    return row->place == PLACE_GRID ? (Slab){{field_set, plane}, {1, 1}} : slab_at(plane);
}

double *record_new_plane(const Domain *domain) {
    return NEW(double, (int64_t)(domain->n[0] + 2) * domain->n[2]);
}

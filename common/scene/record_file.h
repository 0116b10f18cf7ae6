/* Reading and writing records in a scene file. Older formats are upgraded here: a row that is newer
 * than the file's format takes its default. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/partition.h"

/* Opens a scene file to read, and finds its variant. */
void record_open(Dataset *file, const char *path, const char *name);

bool file_has_row(const Dataset *file, const Row *row);

/* Both transfer the rows for which the record has items, and only the local items. `index` is the
 * frame's. The fluid's fields are skipped, as they go plane by plane. The root writes the items
 * that all ranks hold. */
void record_read(const Dataset *file, const Partition *partition, Record record, int index);
void record_write(ParallelFile *file, const Partition *partition, Record record, int index);

/* The same for one row. */
void record_read_row(const Dataset *file, const Partition *partition, Record record, const Row *row,
                     int index);
void record_write_row(ParallelFile *file, const Partition *partition, Record record, const Row *row,
                      int index);

/* The time, driving pressure gradient and pressure level of a set of fields. */
typedef struct {
    double time, gradient, level;
} FieldMark;

/* Values that the file's format lacks are NaN. */
FieldMark record_read_mark(const Dataset *file, int field_set);

/* One array on the grid, in one set of fields. A row has `layers` of them, as for each solute. */
typedef struct {
    const Row *row;
    int set, layer, layers;
} Field;

static inline Field field_at(const Row *row, FieldCounts counts, int set, int layer) {
    return (Field){row, set, layer, counts.of[row->field]};
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_FIELD(field, counts, index)                                                           \
    EACH_ROW(each_row)                                                                             \
        for (Field field = field_at(each_row, counts, index, 0);                                   \
             each_row->place == PLACE_GRID && field.layer < field.layers; field.layer++)
// NOLINTEND(bugprone-macro-parentheses)

/* The pressure's modes, which are stored like a field. */
static inline Field record_modes(void) {
    return (Field){table_row("resume_pressure"), .layers = 1};
}

/* A field is stored in planes: their count, the numbers in each, and the slab of some of one's
 * rows, or of all for a count of 0. */
int record_plane_count(const Row *row, const Domain *domain);
int64_t record_plane_length(const Row *row, const Domain *domain);
Slab record_rows(Field field, int plane, int first, int count);

static inline Slab record_plane(Field field, int plane) {
    return record_rows(field, plane, 0, 0);
}

/* Limits a slab of a field on the grid to one index along an axis of the box. */
void record_narrow(Field field, Slab *slab, int axis, int index);
/* The slab of a whole field on the grid. */
Slab record_field(Field field);

/* The index of a plane's first number in its variable. */
int64_t record_plane_start(Field field, const Domain *domain, int plane);

/* Allocates a buffer for the largest plane. The caller frees it. */
double *record_new_plane(const Domain *domain);

/* In an open vessel, successive cells reuse the file's slots. These read and write the identity of
 * each slot's cell in a frame. Writing also fills the vacant slots' rows of `part` with NaN, or
 * with the default for integers. */
void record_read_identities(const Dataset *file, Problem *problem, int index);
void record_write_identities(ParallelFile *file, const Problem *problem, Part part, int index);

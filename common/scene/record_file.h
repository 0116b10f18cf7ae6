/* Records to and from a scene file. This is where older formats are brought up to date: a row that
 * came after the file's format takes its default. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/partition.h"

/* Opens a scene file to read, and finds its variant. */
void record_open(Dataset *file, const char *path, const char *name);

static inline bool file_has_row(const Dataset *file, const Row *row) {
    return row->format <= file->version && row_is_in(row, (Variant)file->variant);
}

/* Both take the rows for which the record has items, and so only this rank's share of the file;
 * `index` is that of a frame. The fields are left out, as they go plane by plane. What all ranks
 * hold, the root writes. */
void record_read(const Dataset *file, const Partition *partition, Record record, int index);
void record_write(ParallelFile *file, const Partition *partition, Record record, int index);

/* The same for one row. */
void record_read_row(const Dataset *file, const Partition *partition, Record record, const Row *row,
                     int index);
void record_write_row(ParallelFile *file, const Partition *partition, Record record, const Row *row,
                      int index);

/* What a set of fields is of. */
typedef struct {
    double time, gradient, level;
} FieldMark;

/* What the format lacks is NaN. */
FieldMark record_read_mark(const Dataset *file, int field_set);

/* A stored array of the fluid has this many planes of so many numbers, and this is one of them. */
int record_plane_count(const Row *row, const Domain *domain);
int64_t record_plane_length(const Row *row, const Domain *domain);
Slab record_plane(const Row *row, int field_set, int plane);

/* Where that plane starts, among the variable's numbers. */
int64_t record_plane_start(const Row *row, const Domain *domain, int field_set, int plane);

/* Room for the largest plane. Free it. */
double *record_new_plane(const Domain *domain);

/* In an open vessel a cell's place in the file is a seat, which other cells have had before it. The
 * first reads who has each in a frame. The second writes that, and NaN for those that are vacant.
 */
void record_read_identities(const Dataset *file, Problem *problem, int index);
void record_write_identities(ParallelFile *file, const Problem *problem, Part part, int index);

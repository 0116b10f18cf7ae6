/* Records to and from a scene file. This is where older formats are brought up to date: a row that
 * came after the file's format takes its default. */
#pragma once

#include "scene/record.h"

static inline bool file_has_row(const Dataset *file, const Row *row) {
    return row->name && row->format <= file->version;
}

/* Both take the rows for which the record has items; `index` is that of a frame. The fields are
 * left out, as they go plane by plane. */
void record_read(const Dataset *file, Record record, int index);
void record_write(const Dataset *file, Record record, int index);

/* The same for one row. */
void record_read_row(const Dataset *file, Record record, const Row *row, int index);
void record_write_row(const Dataset *file, Record record, const Row *row, int index);

/* A stored array of the fluid has this many planes, and this is one of them. */
int record_plane_count(const Row *row, const Domain *domain);
Slab record_plane(const Row *row, int field_set, int plane);

/* Room for the largest plane. Free it. */
double *record_new_plane(const Domain *domain);

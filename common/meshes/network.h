/* A network of tubes, read from a table of segments. */
#pragma once

#include <stddef.h>

#include "meshes/open_mesh.h"

enum { MOST_SEGMENTS = 100000 };

typedef struct {
    Vec end[2];
    double radius;
    int line; /* its line in the file, for error messages */
} Segment;

typedef struct {
    Segment *all;
    int count;
    int64_t capacity;
} Network;

/* Parses rows of x1 y1 z1 x2 y2 z2 diameter, which a header that names all seven may reorder.
 * Overwrites `bytes`, which must hold size + 1 bytes. `network` must start empty, and the caller
 * frees it even after a failure. */
void network_parse(char *bytes, size_t size, const char *name, Network *network);

/* Reads and parses the file `name`. Rejects it if it is also the command's `output`. */
Network network_read(const char *name, const char *output);

/* The projection of `point` on the segment's line: 0 at end[0] and 1 at end[1], not clamped. */
double segment_along(const Segment *segment, Vec point);

/* The vector to `point` from the closest point of the segment. */
Vec segment_offset(const Segment *segment, Vec point);

/* Whether segment->end[end] lies on `other`. */
bool segment_meets(const Segment *segment, int end, const Segment *other);

/* A network of tubes, read from a table of segments. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/vec.h"

enum { MOST_SEGMENTS = 100000 };

/* Ends closer than this fraction of the smaller radius are one node. */
static const double SAME_NODE = 0.05;

/* Its ends may coincide, as where a centreline repeats a point. */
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

static inline double segment_length(const Segment *segment) {
    return vec_distance(segment->end[0], segment->end[1]);
}

/* The projection of `point` on the segment's line: 0 at end[0] and 1 at end[1], not clamped. */
static inline double segment_along(const Segment *segment, Vec point) {
    const Vec axis = vec_sub(segment->end[1], segment->end[0]);
    const double squared = vec_dot(axis, axis);
    return squared > 0 ? vec_dot(vec_sub(point, segment->end[0]), axis) / squared : 0;
}

/* The vector to `point` from the closest point of the segment. */
static inline Vec segment_offset(const Segment *segment, Vec point) {
    const double along = segment_along(segment, point);
    return vec_step(vec_sub(point, segment->end[0]),
                    along < 0   ? 0
                    : along > 1 ? -1
                                : -along,
                    vec_sub(segment->end[1], segment->end[0]));
}

/* Whether segment->end[end] lies on `other`. */
bool segment_meets(const Segment *segment, int end, const Segment *other);

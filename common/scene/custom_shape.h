/* A cell shape other than the default of its kind: a map from the unit sphere, sampled on a spiral.
 * It is centred on the origin, in units of the cell's radius. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/vec.h"

/* Where a stress-free shape came from. SHAPE_AS_PLACED is the shape the cell was placed in. */
typedef enum {
    SHAPE_BICONCAVE,
    SHAPE_OBLATE,
    SHAPE_FILE,
    SHAPE_AS_PLACED,
    SHAPE_SOURCES
} ShapeSource;
#define SHAPE_SOURCE_WORDS "biconcave oblate file shape"

typedef struct {
    int source, count;
    bool is_even; /* the sites have equal areas, instead of those of the kind's default shape */
    double area, volume;
    const Vec *points;
    uint64_t hash; /* of the fields above; set by custom_shape_intern */
} CustomShape;

/* Interns the shape: returns a copy that is never freed. Equal shapes get the same pointer. */
const CustomShape *custom_shape_intern(CustomShape shape);

/* A shape that is not its kind's own: a map from the unit sphere, known on a spiral. It is centred
 * on the origin, in units of its cell's radius. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/vec.h"

/* Where a stress-free shape came from. The last is the shape in which the cell was placed. */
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
    bool is_even; /* its sites have equal areas, rather than those of its kind's own shape */
    double area, volume;
    const Vec *points;
    uint64_t hash; /* of all that; custom_shape_keep sets it */
} CustomShape;

/* A copy that lasts as long as the program. Equal forms get the same one. */
const CustomShape *custom_shape_keep(CustomShape shape);

/* A shape that is not its kind's own: a map from the unit sphere, known on a spiral. It is centred
 * on the origin, in units of its cell's radius. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/vec.h"

/* Where a stress-free shape came from. The last is the shape in which the cell was placed. */
typedef enum { FORM_BICONCAVE, FORM_OBLATE, FORM_FILE, FORM_SHAPE, FORM_SOURCES } FormSource;
#define FORM_SOURCE_WORDS "biconcave oblate file shape"

typedef struct {
    int source, count;
    bool is_even; /* its sites have equal areas, rather than those of its kind's own shape */
    double area, volume;
    const Vec *points;
    uint64_t hash; /* of all that; form_keep sets it */
} Form;

/* A copy that lasts as long as the program. Equal forms get the same one. */
const Form *form_keep(Form form);

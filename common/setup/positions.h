/* HemoCell's .pos files: a count, then a line of x y z and three angles for each cell. The older
 * format has two counts, and lists the red cells and then the platelets. */
#pragma once

#include <stddef.h>

#include "packing/pose.h"
#include "scene/problem.h"

typedef struct {
    Pose *poses;
    int count;
    int64_t capacity;
    int uncounted; /* rows past the count, which are left out */
} Poses;

/* Appends the poses of the cells of `kind`. Overwrites `bytes`, which must hold size + 1 bytes. */
void positions_parse(char *bytes, size_t size, const char *name, CellKind kind, Poses *poses);

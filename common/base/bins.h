/* Points sorted into cubes, to find those near each of many targets. */
#pragma once

#include <stdbool.h>

#include "base/vec.h"

typedef struct {
    Vec corner;
    double per_length;
    int n[3];
    int *start, *points;
    bool *near; /* whether a cube or any next to it has a point */
} Bins;

Bins bins_new(const Vec *points, int count, double radius);
void bins_free(Bins *bins);

typedef struct {
    const int *from, *to;
} BinRun;

enum { BIN_RUNS = 9 };

/* Fills `runs` with ranges of indices that include every point within the bins' radius of `target`.
 * Returns the number of ranges. */
int bins_around(const Bins *bins, Vec target, BinRun runs[BIN_RUNS]);

/* Returns the index of the nearest point within `radius`, or -1. `points` must be those given to
 * bins_new, and `radius` at most the one given there. */
int bins_nearest(const Bins *bins, const Vec *points, Vec target, double radius);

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

/* Runs of indices that include every point within the radius. Returns how many runs. */
int bins_around(const Bins *bins, Vec target, BinRun runs[BIN_RUNS]);

/* Of the points that the bins were made for, the nearest within a radius up to theirs; else -1. */
int bins_nearest(const Bins *bins, const Vec *points, Vec target, double radius);

/* A cell's shape of least elastic energy at its volume, as a series of spherical harmonics. */
#pragma once

#include "scene/problem.h"

/* A higher degree changes a red cell's thicknesses by under 1%. */
enum { SERIES_DEGREE = 16, SERIES_TERMS = (SERIES_DEGREE + 1) * (SERIES_DEGREE + 1) };

typedef struct {
    Vec term[SERIES_TERMS];
} Series;

Vec series_at(const Series *series, Vec site);

/* Sets `series` to the local minimum downhill from `start`, centred on its centre of volume. The
 * cell must have a custom stress-free shape, and no preferred curvature. */
void least_energy_find(const Cell *cell, const CustomShape *start, Series *series);

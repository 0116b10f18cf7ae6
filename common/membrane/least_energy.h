/* A cell's shape of least elastic energy at its volume, as a series of spherical harmonics. */
#pragma once

#include "scene/problem.h"

/* A red cell's thicknesses change by under 1% with more. */
enum { SERIES_DEGREE = 16, SERIES_TERMS = (SERIES_DEGREE + 1) * (SERIES_DEGREE + 1) };

typedef struct {
    Vec term[SERIES_TERMS];
} Series;

Vec series_at(const Series *series, Vec site);

/* The least that lies downhill from `start`, about its centre of volume. The cell has a stress-free
 * form, and prefers no curvature. */
void least_energy_find(const Cell *cell, const CustomShape *start, Series *series);

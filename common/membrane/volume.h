/* A cell's volume, from its data sites alone. It needs no operators. */
#pragma once

#include "scene/problem.h"

/* The result is exact for the stress-free shape, at any size. */
double volume_of_cell(const Cell *cell, const Vec *points);

/* The fraction of the volume that is less than `depth` inside an opening's plane. */
double volume_fraction_beyond(const Cell *cell, const Vec *points, const Opening *opening,
                              double depth);

/* The fraction of the volume that is not beyond any opening. */
double volume_fraction_within(const Problem *problem, const Cell *cell, const Vec *points);

/* The red cells' fraction of the blood's volume, from the positions of all sites. */
double volume_hematocrit(const Problem *problem, const Vec *positions);

/* The volume that a cell has, from its data sites alone. It needs no operators. */
#pragma once

#include "scene/problem.h"

/* It is exact for the stress-free shape, at any size. */
double volume_of_cell(const Cell *cell, const Vec *points);

/* The share of it that is less deep than this, by an opening's plane. */
double volume_share_beyond(const Cell *cell, const Vec *points, const Opening *opening,
                           double depth);

/* The share that is not beyond any opening. */
double volume_share_within(const Problem *problem, const Cell *cell, const Vec *points);

/* The red cells' share of the blood, from the positions of all sites. */
double volume_hematocrit(const Problem *problem, const Vec *positions);

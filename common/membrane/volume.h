/* The volume that a cell has, from its data sites alone. It needs no operators. */
#pragma once

#include "scene/problem.h"

/* It is exact for the stress-free shape, at any size. */
double volume_of_cell(const Cell *cell, const Vec *points);

/* The red cells' share of the blood, from the positions of all sites. */
double volume_hematocrit(const Problem *problem, const Vec *positions);

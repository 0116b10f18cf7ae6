/* The shape in which a cell rests: that of least elastic energy at its volume. It is a series of
 * spherical harmonics, found by L-BFGS from a nearby shape, and kept in the cache on disk. */
#pragma once

#include "scene/problem.h"

/* The cell must have a custom stress-free shape and a volume ratio, and `start` about that volume.
 * The result has `count` sites. */
const CustomShape *resting_shape(const Cell *cell, const CustomShape *start, int count);

/* The grip of optical tweezers: two patches, about 2 µm wide, at the ends of a cell. With a grip g
 * that falls from 1 to 0 across the rim of a patch, the force per unit stress-free area is
 *     F = +-pull g / (the integral of g over the patch),    along x. */
#pragma once

#include "membrane/geometry.h"
#include "scene/problem.h"

/* The force along x on each sample slot of each half: [half][slot]. The caller frees it. */
real *tweezers_forces(const Cell *cell, const Operator *op, const Rest *const rests[2]);

/* The force along x on each data site. The caller frees it. */
double *tweezers_at_sites(const Cell *cell);

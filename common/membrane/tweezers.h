/* The grip of optical tweezers: two patches, about 2 µm wide, at the ends of a cell. */
#pragma once

#include "membrane/geometry.h"
#include "scene/scene.h"

/* The force along x on each sample slot of each half: [half][slot]. Free it. */
real *tweezers_forces(const Cell *cell, const Operator *op, const Rest *rest);

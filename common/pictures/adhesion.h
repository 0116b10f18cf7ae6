/* Draws bonds and injuries. An injury on the immersed wall is coloured in colouring.c instead. */
#pragma once

#include "analysis/trajectory.h"
#include "pictures/raster.h"

/* Draws the injuries on the box's own walls, and the bonds of the cells that are shown, in each
 * periodic image that is within the bounds. With `whole`, a bond is drawn once, in the image of its
 * cell that is nearest to the middle of the bounds. */
void adhesion_draw(Raster *raster, const Trajectory *trajectory, const bool *shown,
                   const Bounds *bounds, bool whole);

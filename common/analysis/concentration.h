/* A solute's stored fields. At each place it is that of the phase which is there, so it jumps at a
 * membrane or a wall. Values are in the unit of solute_shown_scale. */
#pragma once

#include "scene/reader.h"

/* The unit in a table's column, and in a picture. */
static inline const char *concentration_suffix(const Solute *solute) {
    return solute_is_oxygen(solute) ? "mmhg" : "umol_l";
}

static inline const char *concentration_unit(const Solute *solute) {
    return solute_is_oxygen(solute) ? "mmHg" : "µM";
}

/* Returns the values in the grid cells at one index along an axis, in the order of a stored field's
 * dimensions. They are NaN for a solute that has not started. The caller frees them. */
double *concentration_layer(const Reader *reader, int fields, int solute, int axis, int index);

/* By cubic interpolation, and neither negative nor above the values that it reads. */
double concentration_at(const Reader *reader, int fields, int solute, Vec point);

/* The halos in y between offset images. A field repeats as f(x + offset, y + Y) = f(x, y), so each
 * halo row is the plain periodic one, shifted along x by Lagrange's polynomial on eight points. The
 * shift keeps a row's sum, and its transpose is the opposite shift. Collective over all ranks. */
#pragma once

#include "fluid/halo.h"

/* Call after the halos are filled as if there were no offset. */
void offset_rows_fill(Halo *halo, const Grid *grid, real *const *fields, int count, int width);
/* The adjoint. Call before they are folded as if there were none. */
void offset_rows_fold(Halo *halo, const Grid *grid, real *const *fields, int count);

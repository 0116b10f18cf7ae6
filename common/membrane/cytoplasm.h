/* The resistance N of membrane/interior.h, for an interior that is so viscous that it sets the
 * cell's motion. It must then be a matrix of the implicit step, and resist every deformation.
 *
 * The surface velocity v is fitted, by least squares, with a rigid motion and Lamb's solutions. The
 * fit P v has the dissipation of those solutions, exactly. The rest is a wave that is too short for
 * them, and meets the resistance 2 k of a half space at the first such wave number k:
 *
 *     v . N v = a . G a + 2 k integral of |v - P v|^2 dA,    k = (degree + 2) / R,
 *
 * where a are the fit's coefficients, and R is the radius of a sphere with the cell's area. */
#pragma once

#include "membrane/interior.h"

typedef struct Cytoplasm Cytoplasm;

Cytoplasm *cytoplasm_new(int sites);
void cytoplasm_free(Cytoplasm *cytoplasm);
double cytoplasm_bytes(int sites);

/* Sets the matrix to `viscosity` times N, for the mesh as it is now. `interior` must have the
 * interior_degree of its sites. Returns false, with no resistance, if the mesh has diverged. */
bool cytoplasm_update(Cytoplasm *cytoplasm, Interior *interior, const SiteMesh *mesh,
                      double viscosity);

/* Sets `force` to the matrix times `velocity`. They may be one array. */
void cytoplasm_resist(const Cytoplasm *cytoplasm, const Quad *velocity, Quad *force);

/* The viscosity times 2 k, which is near the matrix's diagonal per unit area. */
double cytoplasm_drag(const Cytoplasm *cytoplasm);

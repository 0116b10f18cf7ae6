/* The viscous resistance of a cell's interior to the motion of its surface.
 *
 * An interior of viscosity lambda mu acts as one of mu does, together with the force
 * -(lambda - 1) mu N v on the membrane, where N v is the traction that sustains the interior Stokes
 * flow of unit viscosity with the surface velocity v. So the fluid keeps one viscosity, and the
 * jump is sharp on any grid.
 *
 * N is found by Trefftz's method: that flow is projected, in its dissipation, on Lamb's polynomial
 * solutions. With their stresses s_k and rates of strain E_k,
 *
 *     N = T' G^-1 T,    (T v)_k = integral of v . s_k n dA,    G_kl = integral of 2 E_k : E_l dV.
 *
 * N is symmetric and dissipative, and is exact for any flow of up to the solutions' degree. */
#pragma once

#include "membrane/lamb.h"
#include "membrane/site_mesh.h"

/* In dense blood, degree 5 has 92 to 98% of the interior's dissipation, 6 has 95 to 98%, and 8 has
 * 99%. The rest of the flow has only the plasma's viscosity. */
enum { MOST_INTERIOR_DEGREE = 8 };
static inline int interior_degree(int sites) {
    enum { SITES_FOR_DEGREE_6 = 1000, SITES_FOR_MOST_DEGREE = 3600 };
    return sites < SITES_FOR_DEGREE_6      ? 5
           : sites < SITES_FOR_MOST_DEGREE ? 6
                                           : MOST_INTERIOR_DEGREE;
}

typedef struct Interior Interior;
Interior *interior_new(int degree);
void interior_free(Interior *interior);

/* Lamb's solutions, and their G within a mesh. They take the position times `scale`. */
typedef struct {
    const Lamb *lamb;
    const Powers *powers;
    const double
        *gram; /* in the scaled lengths; the upper half by columns, valid until the next call */
    int stride;
    double scale;
} Dissipation;

Dissipation interior_dissipation(Interior *interior, const SiteMesh *mesh);

/* Sets the force N v at each site, for a velocity that has no rigid part. Returns false, with no
 * force, if the surface encloses no proper volume. */
bool interior_resistance(Interior *interior, const SiteMesh *mesh, const Quad *velocity,
                         Quad *force);

/* What it is for a rigid surface to hold. Its load t is its force on the fluid, for each area. With
 * the interpolated velocity J u, and the velocity U of the surface itself, the residual is
 *     r = J u + (h / mu) (lambda t_along + gamma n D t_normal) - U,
 * and the surface holds where that is zero.
 *
 * The flow has a kink at the surface, which the kernel smears; lambda gives back what J u lacks for
 * that. Waves of normal load that are too short for the grid move no fluid, and would be left to
 * grow without gamma. It costs an error of third order. */
#pragma once

#include "coupling/route.h"
#include "fluid/response.h"
#include "fluid/sharpen.h"
#include "rigid/leak_correction.h"

typedef struct {
    Surfaces surfaces;
    Fluid *fluid;
    const Sharpener *sharpener;
    Route route;
    FluidResponse response;
    Slip slip;                 /* lambda h / mu */
    double regularisation;     /* gamma h / mu */
    LeakCorrection correction; /* of a vessel */
} Equation;

/* They take the surfaces, to free; the second keeps its wall. All ranks call these together. */
Equation equation_new(Surfaces surfaces, const Sharpener *sharpener, Kernel kernel);
void equation_change_cells(Equation *equation, Surfaces surfaces);
void equation_free(Equation *equation);

/* Follows the free cells to their present positions. */
void equation_place(Equation *equation);

/* Spreads a load into the sharpener. A vessel adds to the fluid's force too. */
void equation_spread(Equation *equation, const Vec *load);

/* A free cell's velocity is the one that leaves the least residual; the twists, if they are wanted,
 * are those. `outside_slip` is what J u lacks for the kinks of other surfaces nearby, or null. */
void equation_residual(const Equation *equation, const Vec *load, VectorField velocity,
                       const Vec *outside_slip, Vec *residual, Twist *twists);

/* Finds the flow of this load alone, in `response`. */
void equation_respond(Equation *equation, const Vec *load, double dt);

/* The load that would undo most of a residual, and overshoot no part of it:
 *     P r = a_along r_along + a_normal r_normal + b D r + lubrication.
 * A flat sheet's mobility falls as 1 / k, so the a suit the longest waves, and b the shortest. */
#pragma once

#include "rigid/equation.h"
#include "rigid/lubrication.h"

/* The largest of the wall and of fixed cells, at one length of step. */
typedef struct {
    double dt, along, normal;
} FixedMobility;

/* Each takes a dozen solves of the fluid to find, and the step often returns to a length. */
enum { MOBILITIES_KEPT = 16 };

typedef struct {
    double along, normal; /* the a of the wall and of fixed cells */
    double drift;         /* in a periodic box, the a of their mean residual; else 0 */
    double fixed_area;    /* theirs, over all ranks */
    double sheet;         /* the mobility of an endless flat sheet, which only inertia limits */
    Lubrication lubrication;
    FixedMobility known[MOBILITIES_KEPT];
    int found; /* the oldest are overwritten */
} Preconditioner;

/* All ranks call these together. */
Preconditioner preconditioner_new(const Surfaces *surfaces);
void preconditioner_free(Preconditioner *preconditioner);

/* For backward Euler steps of up to this length. It depends on nothing that a step changes. */
void preconditioner_tune(Preconditioner *preconditioner, Equation *equation, double dt);

void preconditioner_apply(const Preconditioner *preconditioner, const Equation *equation,
                          const Vec *residual, Vec *load);

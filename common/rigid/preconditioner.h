/* The preconditioner P gives the load that cancels most of a residual, and overshoots no part:
 *     P r = a_along r_along + a_normal r_normal + b D r + lubrication.
 * A flat sheet's mobility falls as 1 / k, so a_along and a_normal suit the longest waves, and b
 * suits the shortest. */
#pragma once

#include "rigid/equation.h"
#include "rigid/lubrication.h"

/* The largest mobilities of the wall and of fixed cells, at one step length. */
typedef struct {
    double dt, along, normal;
    double held; /* of a uniform load along x, in a periodic box whose flow rate is held */
} FixedMobility;

/* The size of Preconditioner.known. An entry costs a dozen fluid solves, and step lengths recur. */
enum { MOBILITIES_KEPT = 16 };

typedef struct {
    double along, normal; /* a_along and a_normal, for the wall and fixed cells */
    Vec drift;            /* in a periodic box, the gain on their mean residual; else 0 */
    double fixed_area;    /* of the wall and fixed cells, over all ranks */
    double sheet;         /* the mobility of an endless flat sheet, which only inertia limits */
    Lubrication lubrication;
    FixedMobility known[MOBILITIES_KEPT];
    int found; /* entries ever put in `known`; the oldest are overwritten */
} Preconditioner;

/* All but preconditioner_free are collective over all ranks. */
Preconditioner preconditioner_new(const Surfaces *surfaces);
void preconditioner_free(Preconditioner *preconditioner);

/* Sets the gains for backward Euler steps of up to `dt`. No step changes what they depend on. */
void preconditioner_tune(Preconditioner *preconditioner, NoSlipEquation *equation, double dt);

void preconditioner_apply(const Preconditioner *preconditioner, const NoSlipEquation *equation,
                          const Vec *residual, Vec *load);

/* The flexible cells in a step: the forces that they give the fluid, and their motion with it.
 * membrane/elastic.h, implicit.h and interior.h have the equations. With --reference, only the
 * interior is found here. */
#pragma once

#include "coupling/method.h"
#include "coupling/subgrid.h"
#include "membrane/implicit.h"
#include "membrane/interior.h"
#include "rbf/operator_cache.h"

/* What goes with a flexible cell's member. */
typedef struct {
    const RestShape *rest;
    Moduli moduli;
    double *pull;     /* the tweezers' force along x on each site, or null */
    Quad *target, *y; /* of membrane/implicit.h, in the present step */
    Twist twist;      /* the rigid motion that those leave out */
    ElasticSums sums; /* of the last forces */
    double pressure;  /* within, which balances their mean normal part */
} Membrane;

typedef struct {
    Cells *cells;
    State *state;
    const Method *method;
    const Subgrid *subgrid; /* null if it is off */
    Membrane *all;          /* for each own cell */
    ImplicitWork *solver;
    Interior *interiors[MOST_INTERIOR_DEGREE + 1]; /* of each degree, once it is needed */
    Quad *work[3];
    real *scalars[3];
    double solves, iterations;
    int failed; /* an own cell whose solve has failed since this was last set to -1 */
} Membranes;

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_FLEXIBLE(cells, local)                                                                \
    EACH_LOCAL_CELL(cells, local)                                                                  \
        if (!cell_is_rigid((local)->cell))
// NOLINTEND(bugprone-macro-parentheses)

/* One cell's part of the state. It has fewer than three edges for each site, so they fit in its row
 * of vectors. */
typedef struct {
    double *tension, *along_edges, *rates;
    Vec *deforming, *correction;
} Stresses;

Stresses membranes_stresses(const Membranes *membranes, const LocalCell *local);

/* Adds a multiple of the drag of a cell's interior to its force. */
void membranes_add_interior(Membranes *membranes, const LocalCell *local, double sign);

/* `start` is the frame that the state was just made from; else null. */
Membranes membranes_open(Cells *cells, State *state, const Method *method, const Subgrid *subgrid,
                         OperatorCache *cache, const Frame *start);
void membranes_close(Membranes *membranes);

/* A step is these in turn. The first two leave the state as it is. */

/* Sets each member's force, from its present sheet and the stresses that the last step left, with
 * what is applied to it. */
void membranes_find_forces(Membranes *membranes);
/* Once contact is in that force: takes out the part that a uniform pressure within balances, which
 * moves no fluid but would make the grid leak; and adds the membrane's own sub-grid slip. */
void membranes_balance_pressure(const Membranes *membranes);
/* The members' velocities are the fluid's, with their slip. It solves for each one's own motion. */
void membranes_follow_fluid(Membranes *membranes, double dt);
/* These open and close another solve for a member, with springs that are given at its motion. */
Residual membranes_begin(const Membranes *membranes, const LocalCell *local, const Springs *springs,
                         double dt, ImplicitWork *work);
void membranes_end(const Membranes *membranes, const LocalCell *local, const ImplicitWork *work);
/* Moves the sites, and leaves the new stresses. */
void membranes_move(const Membranes *membranes, double dt);

/* It stands in place of all but the first, and gives the frame its energies, forces and stresses.
 */
void membranes_describe(Membranes *membranes, Frame *frame);

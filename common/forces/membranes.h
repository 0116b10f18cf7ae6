/* The flexible cells in a step: the forces that they give the fluid, and their motion with it.
 * membrane/elastic.h, implicit.h and interior.h have the equations. With --reference, only the
 * interior is found here. */
#pragma once

#include "coupling/method.h"
#include "coupling/subgrid.h"
#include "membrane/implicit.h"
#include "membrane/interior.h"
#include "rbf/operator_cache.h"

/* The membrane's data for one flexible local cell. */
typedef struct {
    const RestShape *rest;
    Moduli moduli;
    double *pull;         /* the tweezers' force along x on each site, or null */
    Quad *target, *y;     /* as in membrane/implicit.h, for this step */
    Twist twist;          /* the rigid motion that `target` and `y` leave out */
    ElasticSums sums;     /* of the last forces */
    double pressure;      /* the inner pressure, which balances the mean normal force */
    Cytoplasm *cytoplasm; /* null unless cell_has_cytoplasm */
    Quad *nucleus;        /* the stiffness of a nucleus at each site, or null */
} Membrane;

typedef struct {
    Cells *cells;
    State *state;
    const Method *method;
    const Subgrid *subgrid; /* null if it is off */
    Membrane *all;          /* for each local cell */
    ImplicitWork *solver;
    Interior *interiors[MOST_INTERIOR_DEGREE + 1]; /* one per degree, built on first use */
    Quad *work[3];
    real *scalars[3];
    double solves, iterations;
    int failed; /* a local cell whose solve has failed since this was last set to -1 */
} Membranes;

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_FLEXIBLE(cells, local)                                                                \
    EACH_LOCAL_CELL(cells, local)                                                                  \
        if (!cell_is_rigid((local)->cell))
// NOLINTEND(bugprone-macro-parentheses)

/* One cell's part of the state. A cell has fewer than three edges per site, so `along_edges` fits
 * in a row with one Vec per site. */
typedef struct {
    double *tension, *along_edges, *rates;
    Vec *deforming, *correction;
} Stresses;

Stresses membranes_stresses(const Membranes *membranes, const LocalCell *local);

/* Adds `sign` times the viscous drag of a cell's interior to its force. */
void membranes_add_interior(Membranes *membranes, const LocalCell *local, double sign);

/* `start` is the frame that the state was just made from; else null. */
Membranes membranes_open(Cells *cells, State *state, const Method *method, const Subgrid *subgrid,
                         OperatorCache *cache, const Frame *start);
void membranes_close(Membranes *membranes);

/* A step calls the following in order. Finding the forces and balancing the pressure leave the
 * State unchanged. */

/* Sets each flexible cell's force, from its current mesh, the last step's stresses and the forces
 * applied to it. */
void membranes_find_forces(Membranes *membranes);
/* Call once contact is in the force. Removes the part that a uniform inner pressure balances, which
 * moves no fluid but would make the grid leak; and adds the membrane's own sub-grid slip. */
void membranes_balance_pressure(const Membranes *membranes);
/* Solves for each flexible cell's `motion`. Its `velocity` must be the fluid's, plus the slip. */
void membranes_follow_fluid(Membranes *membranes, double dt);
/* The drag per unit area that W has for a rigid motion, and the rigid part of what it now acts on.
 */
double membranes_rigid_drag(const Membranes *membranes, const LocalCell *local);
Twist membranes_departure(const Membranes *membranes, const LocalCell *local);

/* Begin and end a cell's part in the joint solve. `springs` are linearised at its `motion`. */
Residual membranes_begin(const Membranes *membranes, const LocalCell *local, const Springs *springs,
                         double dt, ImplicitWork *work);
void membranes_end(const Membranes *membranes, const LocalCell *local, const ImplicitWork *work);
/* Moves the sites, and stores the new stresses. */
void membranes_move(const Membranes *membranes, double dt);

/* Writes the energies, forces and stresses to the frame. Call after membranes_find_forces, in place
 * of the rest of a step. */
void membranes_describe(Membranes *membranes, Frame *frame);

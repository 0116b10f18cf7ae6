/* The cells that one rank owns. */
#pragma once

#include "membrane/site_mesh.h"
#include "models/kind.h"
#include "scene/partition.h"

/* The one record of an own cell. Its sites are in arrays that the owner of the cells keeps. */
typedef struct {
    const Cell *cell;
    int number, index; /* in the problem, and among the own cells */
    Vec *position, *velocity;
    Vec *at_refresh;
    bool is_bound;   /* it had bonds at the refresh */
    double rest_gap; /* which coarse bonds then keep between it and a wall */

    /* In a step, once the sheet has been taken; each is for a site. The first lies behind the
     * sheet's points and normals in memory. */
    SiteMesh mesh;
    Quad *force;      /* on the fluid */
    Quad *change;     /* of that force by the step's end, as far as it is known before the solve */
    Quad *slip;       /* the velocity that the grid misses */
    Quad *near_force; /* the force of contact and of the films */
    Quad *motion;     /* the velocity in this step, as far as it has been solved for */
    Quad *trial;      /* a change of it that a solve tries */
    Twist constraint_twist; /* the part of that which contacts and bonds add, if the cell takes them
                             * as a whole
                             */
} LocalCell;

/* The opening that a cell is passing through, if any, and the velocity of what lies beyond it. */
typedef struct {
    const Opening *opening;
    Vec velocity;
} Passage;

/* Arrays over all own sites, which the caller keeps. */
typedef struct {
    Vec *position, *velocity, *at_refresh;
} SiteArrays;

typedef struct {
    const Problem *problem;
    const Partition *partition;
    int with[MOTIONS]; /* how many of the problem's cells move in each way */
    int count, site_count;
    int most_sites;    /* of any own cell, padded */
    LocalCell *locals; /* in the problem's order; they point into the arrays */
    Vec *position, *velocity, *at_refresh;
    Passage *passages; /* for each of the members, in the present step */
    Vec *applied;      /* the force from other bodies on each site; null if none needs it */
    Vec *normal;       /* of each site at the refresh, once cells_measure has found them */
    double *area;      /* likewise */
} Cells;

Cells cells_new(const Problem *problem, const Partition *partition, SiteArrays arrays);
void cells_free(Cells *cells);

static inline int cells_first_site(const Cells *cells, const LocalCell *local) {
    return (int)(local->position - cells->position);
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_LOCAL_CELL(cells, local)                                                              \
    for (LocalCell *local = (cells)->locals; local < (cells)->locals + (cells)->count; local++)
// NOLINTEND(bugprone-macro-parentheses)

/* From 0 to 1: how far a point of a cell spreads its force to the fluid, and moves with it. A stiff
 * cell passes an opening as a whole. */
double cells_coupling(const Cells *cells, int index, Vec point);

/* Makes the present positions those of the refresh. */
void cells_take_positions(Cells *cells);
/* Sets the normals and the areas. */
void cells_measure(Cells *cells);
/* Sets each member's sheet, from the positions of all own sites, and clears what goes with it. */
void cells_update_meshes(Cells *cells, const Vec *positions);

/* A viscous interior lets a membrane answer with only this share of its mobility in plasma. So its
 * sites take that share of the change that the fluid asks of their deforming velocity; the rest is
 * what the interior's new force would take back. A flat sheet has 2 / (1 + lambda), and with a
 * little less no motion overshoots. */
static inline double local_cell_interior_share(const LocalCell *local) {
    return 1 / (1 + 0.55 * fmax(0, local->cell->viscosity_ratio - 1));
}

/* The m of membrane/implicit.h, for a rigid motion of the whole cell. A free sphere has 2/3 R / mu,
 * and one that touches another surface under half of that. A rigid cell moves by the rule of Adams
 * and Bashforth, which needs twice the margin. */
static inline double local_cell_rigid_mobility(const LocalCell *local, const Domain *domain) {
    return (cell_is_rigid(local->cell) ? 1 : 0.5) * sqrt(local->mesh.area / (4 * M_PI)) /
           domain->viscosity;
}

/* The same for a membrane's own motion. Both faces of a red cell, stretched together, have about
 * this mobility, and a sphere two thirds of it. A stiff cell loses nothing by a wider margin, which
 * it needs beside a wall. */
static inline double local_cell_mobility(const LocalCell *local, const Domain *domain) {
    return (cell_is_stiff(local->cell) ? 0.5 : 0.3) * sqrt(local->mesh.area / (4 * M_PI)) *
           local_cell_interior_share(local) / domain->viscosity;
}

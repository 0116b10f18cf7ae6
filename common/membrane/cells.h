/* The local cells: those that this rank owns. */
#pragma once

#include "membrane/moments.h"
#include "membrane/site_mesh.h"
#include "models/kind.h"
#include "scene/partition.h"

/* A local cell. Its `position`, `velocity` and `at_refresh` point into the arrays of Cells. */
typedef struct {
    const Cell *cell;
    int number, index; /* in the problem, and among the local cells */
    Vec *position, *velocity;
    Vec *at_refresh;
    bool is_bound;   /* it had bonds at the refresh */
    double rest_gap; /* the gap that coarse bonds keep between a bound cell and a wall */

    double crowding; /* at the refresh, by nearby_cells_crowding; about 4 in whole blood */

    /* Valid in a step, after cells_update_meshes. Each array has one entry per site, and all share
     * one allocation, in which `force` directly follows the mesh's points and normals. */
    SiteMesh mesh;
    Quad *force;      /* on the fluid */
    Quad *change;     /* of `force` by the step's end, as far as it is known before the solve */
    Quad *slip;       /* the velocity that the grid misses */
    Quad *near_force; /* the force of contact and of the films */
    Quad *motion;     /* the velocity in this step, as far as it has been solved for */
    Quad *trial;      /* the joint solve's search direction for `motion` */
    /* If not null, it gains the moment of each force of contact and films about the far side. */
    Moments *virial;
    /* The rigid motion due to contacts and bonds, for a cell that they move only as a whole. */
    Twist constraint_twist;
} LocalCell;

/* The opening that a cell is passing through, if any, and the velocity of what lies beyond it. */
typedef struct {
    const Opening *opening;
    Vec velocity;
} Passage;

/* Arrays over all local sites, which the caller owns. */
typedef struct {
    Vec *position, *velocity, *at_refresh;
} SiteArrays;

typedef struct {
    const Problem *problem;
    const Partition *partition;
    int with[MOTIONS]; /* the count of the problem's cells with each Motion */
    int count, site_count;
    int most_sites;    /* of any local cell, padded to whole blocks */
    LocalCell *locals; /* in the problem's order */
    Vec *position, *velocity, *at_refresh;
    const Images *images;         /* at `position` */
    const double *refresh_offset; /* their offset at `at_refresh` */
    Passage *passages;            /* for each local cell, in the present step */
    Vec *applied; /* the force from other bodies on each site; null if none needs it */
    Vec *normal;  /* of each site at the refresh; null until cells_measure */
    double *area; /* likewise */
} Cells;

/* The images are the problem's, until the caller points to others. */
Cells cells_new(const Problem *problem, const Partition *partition, SiteArrays arrays);
void cells_free(Cells *cells);

static inline int cells_first_site(const Cells *cells, const LocalCell *local) {
    return (int)(local->position - cells->position);
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_LOCAL_CELL(cells, local)                                                              \
    for (LocalCell *local = (cells)->locals; local < (cells)->locals + (cells)->count; local++)
// NOLINTEND(bugprone-macro-parentheses)

/* Returns the weight, from 0 to 1, with which a point of local cell `index` spreads its force to
 * the fluid and moves with it. It is 0 all over a stiff cell that is passing through an opening. */
double cells_coupling(const Cells *cells, int index, Vec point);

/* The domain, with the images' offset at the refresh. */
static inline Domain cells_domain_at_refresh(const Cells *cells) {
    Domain domain = cells->problem->domain;
    domain.images.offset = *cells->refresh_offset;
    return domain;
}

/* How far the image `layer` periods above has moved along x since the refresh. */
static inline double cells_image_travel(const Cells *cells, int layer) {
    return layer * (cells->images->offset - *cells->refresh_offset);
}

/* Copies `position` to `at_refresh`. */
void cells_take_positions(Cells *cells);
/* Sets `normal` and `area` from `at_refresh`. */
void cells_measure(Cells *cells);
/* Sets each local cell's mesh from the positions of all local sites, and clears its `force`,
 * `change`, `slip`, `near_force` and `constraint_twist`. */
void cells_update_meshes(Cells *cells, const Vec *positions);

/* The fraction of its mobility in plasma that a membrane keeps with a viscous interior. Its sites'
 * deforming velocity changes by only this fraction of its difference from the fluid's, since the
 * interior's new force would undo the rest. Cytoplasm is in the implicit solve, and needs no such
 * factor. */
static inline double local_cell_interior_factor(const LocalCell *local) {
    /* Dimensionless. A flat sheet's 2 / (1 + lambda) gives 0.5; with 0.55 nothing overshoots. */
    static const double INTERIOR_DAMPING = 0.55;
    return cell_has_cytoplasm(local->cell)
               ? 1
               : 1 / (1 + INTERIOR_DAMPING * fmax(0, local->cell->viscosity_ratio - 1));
}

/* Cells that strain the fluid together are more mobile than one alone: at a haematocrit of 0.45,
 * their W would add up to three times the plasma's viscosity, which is the limit of stability. So
 * every mobility has this factor, which is 1 for a pair or a row of cells, and there about 2.2. */
static inline double local_cell_crowding_factor(const LocalCell *local) {
    static const double PER_NEIGHBOUR = 0.4;
    return 1 + PER_NEIGHBOUR * fmax(0, local->crowding - 1);
}

/* The mobility m of membrane/implicit.h, for a rigid motion of the whole cell. */
static inline double local_cell_rigid_mobility(const LocalCell *local, const Domain *domain) {
    /* In R / mu. A free sphere has 2/3, and one that touches another surface under half of that. A
     * rigid cell moves by the Adams-Bashforth rule, which needs twice the margin. */
    static const double IF_RIGID = 1, IF_FLEXIBLE = 0.5;
    return (cell_is_rigid(local->cell) ? IF_RIGID : IF_FLEXIBLE) *
           sqrt(local->mesh.area / (4 * M_PI)) * local_cell_crowding_factor(local) /
           domain->viscosity;
}

/* The mobility m for a membrane's deformation. */
static inline double local_cell_mobility(const LocalCell *local, const Domain *domain) {
    /* In R / mu. Both faces of a red cell, stretched together, have about IF_SOFT, and a sphere two
     * thirds of it. A stiff cell needs a wider margin beside a wall, and loses nothing by it. */
    static const double IF_SOFT = 0.3, IF_STIFF = 0.5;
    return (cell_is_stiff(local->cell) ? IF_STIFF : IF_SOFT) * sqrt(local->mesh.area / (4 * M_PI)) *
           local_cell_interior_factor(local) * local_cell_crowding_factor(local) /
           domain->viscosity;
}

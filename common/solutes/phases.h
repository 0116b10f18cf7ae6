/* The grid's cells, cut by the walls and the membranes into plasma, cells and tissue.
 *
 * A compartment is one cell, the plasma or the tissue. A grid cell has a part of at most one cell:
 * where two meet in it, the farther one's part counts as plasma. All functions are collective. */
#pragma once

#include "fluid/halo.h"
#include "solutes/membrane_cut.h"
#include "solutes/wall_cut.h"

/* A local grid cell with a part in a cell. */
typedef struct {
    int index, cell;
} CellNode;

/* The arrays are null for a phase that is not needed, but for the cells' fraction. Lengths are in
 * grid spacings. */
typedef struct {
    const Problem *problem;
    Grid grid; /* its images' offset is the nearest whole number of spacings */
    Images images;
    Halo halo;
    WallCut wall;
    MembraneCut membranes;
    real *blood;    /* its share of each grid cell */
    real *allowed;  /* in an open vessel, the least distance that a cell has; else null */
    real *is_local; /* for one plane: 1, or 0 in the halos */

    real *fraction[PHASES];       /* of each grid cell; valid in the first halo */
    VectorField aperture[PHASES]; /* its share of each lower face */
    real *area[PHASES];           /* of its surface towards the plasma */

    /* The fraction, scaled so that each compartment has its true volume. It is positive just where
     * the phase has a volume, a face or a surface, and 0 in the halos. */
    real *capacity[PHASES];
    double *volume; /* of each compartment, in µm³; 0 if the grid has none of it */

    CellNode *nodes;
    int node_count;
} Phases;

/* The compartments are the problem's cells, then the plasma, then the tissue. */
static inline Span phases_compartments(const Problem *problem, Phase phase) {
    return phase == PHASE_CELLS ? (Span){0, problem->cell_count}
                                : (Span){problem->cell_count + (phase == PHASE_TISSUE), 1};
}

static inline int phases_compartment_count(const Problem *problem) {
    return problem->cell_count + 2;
}

Phases *phases_new(const Problem *problem, const bool is_needed[PHASES]);
void phases_free(Phases *phases);

/* Cuts the grid at the cells' present positions. `volumes` has each compartment's true one. */
void phases_update(Phases *phases, const Cells *cells, double image_offset, const double *volumes);

/* Fills the first halo of fields, as diffusion sees it. */
void phases_fill_halos(Phases *phases, real *const *fields, int count);

/* For each compartment of a phase: the sums of the capacity, of that times the field, and of that
 * times its square. The field is first made not negative. Returns its largest value on this rank.
 */
typedef struct {
    double weight, first, second;
} Sums;

double phases_sum(const Phases *phases, Phase phase, real *field, Sums *sums);

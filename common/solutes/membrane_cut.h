/* How the membranes cut the grid: for each grid cell, the cell that holds it or is nearest, and the
 * signed distance to that cell's membrane.
 *
 * Each line of grid cells' centres is crossed with the cells' flat triangles, in integers, so that
 * no line slips between two. The crossings along y tell the inside. The nearest crossing along any
 * axis gives the distance, as that to its triangle's plane. */
#pragma once

#include "membrane/cells.h"
#include "solutes/blocks.h"

enum { NO_OWNER = -1 };

typedef struct {
    const Problem *problem;
    const Grid *grid;
    real *distance; /* in grid spacings, negative within a cell */
    real *owner;    /* that cell's number in the problem, or NO_OWNER */

    double *scale; /* for each cell: the factor that gives its flat triangles its true volume */
    struct Crossings *crossings;
    int32_t *packet;
    int64_t packet_capacity;
} MembraneCut;

MembraneCut membrane_cut_new(const Problem *problem, const Grid *grid);
void membrane_cut_free(MembraneCut *cut);

/* Sets `distance` and `owner` in the local grid cells, with the images at this offset. Collective
 * over all ranks. */
void membrane_cut_update(MembraneCut *cut, const Cells *cells, double image_offset);

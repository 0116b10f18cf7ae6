/* One rank's points on rigid surfaces: the data sites of its rigid cells, and then its points of a
 * rigid wall. A load or a velocity is a vector at each of them. */
#pragma once

#include "coupling/wall_points.h"
#include "membrane/cells.h"
#include "membrane/rigid_body.h"
#include "openings/pipe_network.h"
#include "rigid/links.h"

typedef struct {
    RigidBody body;
    int first; /* the index of its first point */
    const LocalCell *local;
    const Passage *passage;
    const Vec *applied; /* at its sites, or null */
} RigidCell;

typedef struct {
    const Problem *problem;
    const int *cells_with; /* the number of cells of each motion, in the whole problem */
    int count, wall_first;
    Vec *position, *normal; /* the normals point into the plasma */
    double *area;
    RigidCell *cells;
    int cell_count;
    Links links;
    int pieces, *piece; /* the wall's connected components: how many, and each local point's */
    double *piece_area; /* over all ranks */
    double *piece_sum;  /* work space */

    const PipeNetwork *network; /* of an open vessel */
    const int *wall_index;      /* each local wall point's index in the Wall */
} Surfaces;

/* The cells' links are built from the positions in `shape`; where those are NaN, they are first set
 * to the current ones. The wall's links are copied from `earlier` unless it is null. Collective
 * over all ranks. */
Surfaces surfaces_new(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                      Vec *shape, const Surfaces *earlier);
void surfaces_free(Surfaces *surfaces);

/* Updates the cells' points, normals and areas from their current positions. */
void surfaces_place(Surfaces *surfaces);

static inline bool rigid_cell_is_free(const RigidCell *rigid) {
    return rigid->body.cell->motion == MOTION_RIGID;
}

/* Removes the parts of `values` that no load can cancel, and that no load may have: a uniform
 * normal part on each closed surface, and the rigid motion of each free cell, which is stored in
 * `twists` unless that is null. A cell that an opening carries has no load at all. Collective over
 * all ranks. */
void surfaces_project(const Surfaces *surfaces, Vec *values, Twist *twists);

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
    int first; /* among the points */
    const LocalCell *local;
    const Passage *passage;
    const Vec *applied; /* at its sites, or null */
} RigidCell;

typedef struct {
    const Problem *problem;
    const int *cells_with; /* each motion, in the whole problem */
    int count, wall_first;
    Vec *position, *normal; /* the normals point into the plasma */
    double *area;
    RigidCell *cells;
    int cell_count;
    Links links;
    int pieces, *piece; /* of the wall, and of each own point of it */
    double *piece_area; /* over all ranks */
    double *piece_sum;  /* work space */

    const PipeNetwork *network; /* of an open vessel */
    const int *wall_index;      /* of each own point of the wall */
} Surfaces;

/* The cells are linked as they are in `shape`, which it first sets where it is not a number. The
 * wall is linked as in earlier surfaces, unless they are null. All ranks call it together. */
Surfaces surfaces_new(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                      Vec *shape, const Surfaces *earlier);
void surfaces_free(Surfaces *surfaces);

/* Takes the cells' present positions. */
void surfaces_place(Surfaces *surfaces);

static inline bool rigid_cell_is_free(const RigidCell *rigid) {
    return rigid->body.cell->motion == MOTION_RIGID;
}

/* Takes out the parts that no load can hold, and that no load may have: a uniform normal part on
 * each closed surface, and the rigid motion of each free cell. A cell that an opening carries has
 * no load at all. The twists, if they are wanted, are those motions. All ranks call it together. */
void surfaces_project(const Surfaces *surfaces, Vec *values, Twist *twists);

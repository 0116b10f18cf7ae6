/* Triangle meshes of the cells and walls, for pictures and exports. */
#pragma once

#include "analysis/trajectory.h"
#include "rbf/sites.h"

typedef struct {
    int point_count, triangle_count;
    Vec *points, *normals;
    Triangle *triangles;
    int *source; /* for each point, the index of the wall point or site that it comes from */
} Mesh;

/* The immersed wall, without its end walls. Points are duplicated for a triangle that crosses a
 * periodic face. */
Mesh mesh_of_wall(const Problem *problem);

/* The injured parts of the box's own walls, as squares of the grid. Each point's source is its
 * injury. */
Mesh mesh_of_injured_sides(const Problem *problem);

/* All cells of the frame, with the scene's numbering of sites. With `fold`, each is moved whole to
 * the periodic image whose centre is in the box. */
Mesh mesh_of_cells(const Trajectory *trajectory, bool fold);
Vec mesh_shift(const Trajectory *trajectory, int cell, bool fold); /* that translation */
void mesh_free(Mesh *mesh);

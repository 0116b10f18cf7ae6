/* A cell as packing sees it: a few hundred points of its surface, which move only by smooth
 * deformations.
 *
 * It holds its volume and the area of each triangle firmly, and its shape only weakly, as a red
 * cell does. A rigid one only moves and turns. The units of force are arbitrary. */
#pragma once

#include "rbf/sites.h"
#include "scene/problem.h"

/* What cells of one kind and one count of sites have in common. */
typedef struct {
    int sites, count, modes;
    const Triangle *triangles;
    int edge_count;
    const int (*edges)[2];
    double *harmonics;       /* orthonormal on the points */
    double *whole_harmonics; /* the same on all sites */
    int *opposite;           /* the point across the cell's thickness */
} SoftBasis;

SoftBasis soft_basis_new(const Cell *cell);
void soft_basis_free(SoftBasis *basis);

typedef struct {
    const SoftBasis *basis;
    bool grows;
    Motion motion; /* while it is packed */
    double scale;
    Vec given, *rest; /* the mean of the points as they were given, and those about it */
    float *rest_size, *rest_length; /* twice each triangle's area; and of each edge */
    Vec centre, *point, *normal, *force;
    Vec *amplitude, *speed; /* of each mode; a rigid cell has its velocity and its spin */
    Vec axis;               /* the short one, as it was given */
    Matrix turn;
    double rest_volume, pressure;
} SoftCell;

/* One that `grows` starts at `scale`, moved by `shift`. */
SoftCell soft_cell_new(const SoftBasis *basis, const Vec *sites, Motion motion, bool grows,
                       double scale, Vec shift);
void soft_cell_free(SoftCell *cell);

/* Sets the normals, and the forces to its own. */
void soft_cell_forces(SoftCell *cell);

/* A step of damped motion under the forces. */
void soft_cell_move(SoftCell *cell);

/* Gives the deformation to the sites that it was made from, with their volume restored. */
void soft_cell_shape_sites(const SoftCell *cell, Vec *sites);

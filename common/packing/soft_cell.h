/* The model of a cell used for packing: a few hundred points of its surface, which move only by
 * smooth deformations.
 *
 * Like a red cell, it strongly resists changes of volume and of each triangle's area, and only
 * weakly resists changes of shape. A rigid cell only translates and rotates. The units of force are
 * arbitrary. */
#pragma once

#include "rbf/sites.h"
#include "scene/problem.h"

/* In µm: the farthest that a point moves in one step of the packing. */
static const double LONGEST_MOVE = 0.025;

/* Shared by cells with the same kind, and counts of data sites and of points. */
typedef struct {
    int sites, count, modes;
    const Triangle *triangles;
    int edge_count;
    const int (*edges)[2];
    double *harmonics;      /* spherical harmonics, orthonormal on the points */
    double *site_harmonics; /* the same functions at the data sites */
    int *opposite;          /* for each point, the one across the cell's thickness */
} SoftBasis;

/* The count of points that the cell's basis has. */
int soft_basis_count(const Cell *cell);
SoftBasis soft_basis_new(const Cell *cell);
void soft_basis_free(SoftBasis *basis);

typedef struct {
    const SoftBasis *basis;
    bool grows;
    Motion motion; /* while it is packed */
    double scale;
    Vec given, *rest;               /* the initial mean of the points, and their offsets from it */
    float *rest_size, *rest_length; /* twice each triangle's area, and each edge's length */
    Vec centre, *point, *normal, *force;
    Vec *amplitude, *speed; /* of each mode; a rigid cell's `speed` is its velocity and spin */
    Vec axis;               /* the initial short axis */
    Matrix turn;
    double rest_volume, pressure;
} SoftCell;

/* A cell that `grows` starts at `scale` times its size, displaced by `shift`. */
SoftCell soft_cell_new(const SoftBasis *basis, const Vec *sites, Motion motion, bool grows,
                       double scale, Vec shift);
void soft_cell_free(SoftCell *cell);

/* Sets the normals, and resets the forces to the cell's internal ones. */
void soft_cell_forces(SoftCell *cell);

/* Takes one step of damped motion under the forces. */
void soft_cell_move(SoftCell *cell);

/* Applies the cell's motion and deformation to the data sites that it was made from, and restores
 * their volume. */
void soft_cell_shape_sites(const SoftCell *cell, Vec *sites);

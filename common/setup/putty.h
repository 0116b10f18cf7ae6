/* A cell as packing sees it: a few hundred of its sites, which move only by smooth deformations.
 *
 * It holds its volume and the area of each triangle firmly, and its shape only weakly, as a red
 * cell does. The units of force are arbitrary. */
#pragma once

#include "rbf/sites.h"
#include "scene/scene.h"

/* What cells of one kind and one count of sites have in common. */
typedef struct {
    int sites, count, modes;
    int *site; /* that each of the points stands for */
    const Triangle *triangles;
    double *basis,
        *whole_basis; /* harmonics, orthonormal on the points; and the same on all sites */
    int *opposite;    /* the point across the cell's thickness */
} Mould;

Mould putty_mould(const Cell *cell);
void putty_free_mould(Mould *mould);

typedef struct {
    const Mould *mould;
    bool grows;
    double scale;
    Vec *rest; /* the points as they were given, about their mean */
    Vec centre, *point, *normal, *force;
    Vec *amplitude, *speed; /* of each mode */
    Vec axis;               /* the short one, as it was given */
    Matrix turn;
    double rest_volume, pressure;
} Putty;

/* One that `grows` starts at `scale`, moved by `shift`. */
Putty putty_new(const Mould *mould, const Vec *sites, bool grows, double scale, Vec shift);
void putty_free(Putty *putty);

/* Sets the normals, and the forces to its own. */
void putty_forces(Putty *putty);

/* A step of damped motion under the forces. */
void putty_move(Putty *putty);

/* Gives the deformation to the sites that it was made from, with their volume restored. */
void putty_shape_sites(const Putty *putty, Vec *sites);

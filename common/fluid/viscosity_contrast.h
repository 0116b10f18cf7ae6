/* The stress of a fluid that is more or less viscous in some places. */
#pragma once

#include "fluid/grid.h"
#include "scene/problem.h"

typedef struct {
    real *extra; /* the viscosity beyond the plasma's, at the centres; null if there is none */
    ViscosityRange range;
    int passes;               /* solves of the fluid in a step */
    VectorField start, trial; /* work space */
    real *shear;              /* likewise: five planes of stresses on edges */
} ViscosityContrast;

ViscosityContrast contrast_new(const Grid *grid, ViscosityRange range);
void contrast_free(const Grid *grid, ViscosityContrast *contrast);

/* Turns a field of sqrt(ratio) - 1, in `extra`, into what belongs there. Across a smeared surface,
 * strain along it wants the arithmetic mean of the viscosities, and shear across it the harmonic
 * one. Blending the roots lies between. */
void contrast_from_root(const Grid *grid, const ViscosityContrast *contrast, double viscosity);

/* The force of that viscosity is div(extra (grad u + grad u')). For each y in turn, from 0, the
 * first prepares it. The second then sets a plane to `start` plus a multiple of one component. */
void contrast_take_plane(const Grid *grid, const ViscosityContrast *contrast, VectorField velocity,
                         int y);
void contrast_add_plane(const Grid *grid, const ViscosityContrast *contrast, VectorField velocity,
                        int component, int y, double multiple, real *plane);

/* How much of the change that a pass finds is taken. */
double contrast_weight(const ViscosityContrast *contrast, int pass);

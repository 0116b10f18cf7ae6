/* The forces of a membrane on the fluid, in the paper's strong form. */
#pragma once

#include "membrane/geometry.h"
#include "models/law.h"

/* One block of sites of one half of a cell. */
typedef struct {
    const Cell *cell;
    const Rest *rest;
    Jets shape;
    Jets velocity;      /* null without membrane viscosity */
    const real *moment; /* the jets of H - H'; null without bending */
} ForceInput;

/* A block of points, with their forces. */
typedef struct {
    real position[3][BLOCK], force[3][BLOCK];
} Load;

static inline Vec load_lane(const real vectors[3][BLOCK], int lane) {
    return vec(vectors[0][lane], vectors[1][lane], vectors[2][lane]);
}

/* With `weighted`, each force includes its site's quadrature weight; else it is per unit area. */
void force_block(const ForceInput *input, bool weighted, Load *load);

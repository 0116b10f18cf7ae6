/* An implicit step of diffusion, by finite volumes on the cut cells. In each phase that takes part,
 *
 *     diagonal c + conductance sum over faces of aperture (c - c beyond)
 *                + exchange area (c - c of the plasma) = right,
 *
 * and the plasma gets the opposite of each exchange. The matrix is symmetric with no positive entry
 * off its diagonal, so c is not negative if `right` is not. It is solved by conjugate gradients,
 * preconditioned by each grid cell's own block. */
#pragma once

#include "solutes/phases.h"

/* The work space, for each phase that Phases has. */
typedef struct {
    Phases *phases;
    real *diagonal[PHASES],
        *right[PHASES]; /* the caller's, with a diagonal of 0 where there is no capacity */
    real *inverse[PHASES], *search[PHASES], *product[PHASES];
    int *sets;                 /* for each block, a bit for each phase that is in it */
    double iterations, misses; /* so far; a miss is a solve that stopped short of its tolerance */
} DiffusionSolver;

DiffusionSolver diffusion_solver_new(Phases *phases);
void diffusion_solver_free(DiffusionSolver *diffusion);

typedef struct {
    real *field[PHASES]; /* the first guess and the result; null for a phase that takes no part */
    double conductance[PHASES], exchange[PHASES];
    const real *area[PHASES];
    double number; /* the largest D dt / h^2 */
} DiffusionSystem;

/* Overwrites `right`. Collective over all ranks. */
void diffusion_solve(DiffusionSolver *diffusion, const DiffusionSystem *system);

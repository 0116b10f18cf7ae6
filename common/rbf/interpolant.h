/* The interpolant of r^7 and spherical harmonics on a set of sites, and the weights that give its
 * jet anywhere from the values at those sites. */
#pragma once

#include <stdint.h>

#include "rbf/jet.h"

/* Targets come in blocks, so that one vector operation serves many. The rows of a block run over
 * the terms of the jet, and within a term over the targets. */
enum { BLOCK = 16, BLOCK_ROWS = JET_TERMS * BLOCK };

typedef struct {
    const Vec *sites;
    int count, degree, harmonics;
    double *basis;    /* the harmonics made orthonormal on the sites: [harmonic][site] */
    double *triangle; /* the R of that QR factorisation */
    double *factors;
    int32_t *pivots;
} Interpolant;

/* The sites must outlive the result. */
Interpolant interpolant_factor(const Vec *sites, int count, int degree);
void interpolant_free(Interpolant *interpolant);

/* weights[block][term][target][site] */
void interpolant_weights(const Interpolant *interpolant, const Vec *targets, int blocks,
                         double *weights);

/* Evaluates the interpolant of one vector field at any targets. */
void interpolant_evaluate(const Interpolant *interpolant, const Vec *values, const Vec *targets,
                          int count, Vec *results);

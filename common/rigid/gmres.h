/* The generalised minimal residual method of Saad and Schultz (1986), for vectors at points that
 * are divided among the ranks. */
#pragma once

#include "base/vec.h"

enum { GMRES_MOST_ITERATIONS = 60 };

typedef struct {
    int count;
    const double *weight; /* of each point in the norm */
    void (*apply)(void *context, const Vec *from, Vec *to);
    void *context;
} LinearSystem;

/* Both functions are collective over all ranks. */
double gmres_norm(const LinearSystem *system, const Vec *values);

/* Replaces b by a solution x whose residual norm is within `goal`, or else by the best x found.
 * Returns the number of iterations. */
int gmres_solve(const LinearSystem *system, Vec *b, double goal);

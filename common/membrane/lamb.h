/* Lamb's polynomial solutions of Stokes's equations, at unit viscosity. With a harmonic polynomial
 * h of degree n, they are
 *
 *     u = grad h,    u = x × grad h,    u = (n + 3) r^2 grad h - 2 n h x,
 *
 * and only the last has a pressure: p = 2 (n + 1) (2 n + 3) h. Rigid motions are left out. */
#pragma once

/* The number of monomials in x, y and z up to `degree`. They are indexed in order of degree. */
static inline int powers_count(int degree) {
    return (degree + 1) * (degree + 2) * (degree + 3) / 6;
}

static inline int powers_index(int x, int y, int z) {
    return powers_count(x + y + z - 1) + (y + z) * (y + z + 1) / 2 + z;
}

typedef struct {
    int power[3];
    int less[3]; /* the index of this monomial divided by x, y or z; -1 if there is none */
    int axis;    /* an axis for which `less` is not -1 */
    double cone; /* p! / (|p| + 3)! */
} Power;

typedef struct {
    int count;
    Power *of; /* the caller frees it */
} Powers;

Powers powers_new(int degree);

typedef struct {
    int power;
    double value;
} Term;

/* One sparse polynomial per solution: solution k has the terms from start[k] up to start[k + 1]. */
typedef struct {
    int *start;
    Term *all;
} Terms;

/* A stress has xx, yy, zz, yz, zx and xy. A rate of strain has five parts, the sum of whose squares
 * is 2 E:E. */
enum { TENSOR_PARTS = 6, STRAIN_PARTS = 5 };

typedef struct {
    int count;
    Terms stress[TENSOR_PARTS], strain[STRAIN_PARTS], velocity[3];
} Lamb;

/* Returns all solutions whose velocity has up to `degree`, which is at most 8. */
Lamb lamb_new(int degree);
void lamb_free(Lamb *lamb);

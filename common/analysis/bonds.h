/* The bonds in a trajectory's present frame. */
#pragma once

#include "analysis/trajectory.h"

typedef struct {
    int cell, partner; /* indices of the frame's cells; partner is NO_PARTNER for the wall */
    int injury;
    Vec receptor, span; /* the receptor's position, and the vector from it to the far end */
    Vec force;          /* on the receptor */
} Bond;

typedef struct {
    Bond *all;
    int count;
} BondList;

/* The caller frees `all`. */
BondList bonds_list(const Trajectory *trajectory);

/* Totals over the bonds that have an end on one cell. */
typedef struct {
    int count, to_wall, firm;
    Vec force;              /* on the cell */
    double largest, formed; /* the largest tension; bonds formed since the cell was made */
    bool is_anchored;       /* a chain of bonds links the cell to a wall */
} CellBonds;

/* Returns the totals of each cell. The caller frees the result. */
CellBonds *bonds_per_cell(const Trajectory *trajectory);

/* Returns the elastic energy of all bonds' springs. */
double bonds_energy(const Trajectory *trajectory);

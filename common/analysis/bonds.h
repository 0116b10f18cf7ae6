/* The bonds in a trajectory's present frame. */
#pragma once

#include "analysis/trajectory.h"

typedef struct {
    int cell, partner; /* among the frame's cells; the second is NO_PARTNER for the wall */
    int injury;
    Vec receptor, span; /* the second leads from the first to the far end */
    Vec force;          /* on the receptor */
} Bond;

typedef struct {
    Bond *all;
    int count;
} BondList;

/* Free them. */
BondList bonds_list(const Trajectory *trajectory);

/* The bonds that have an end on a cell. */
typedef struct {
    int count, to_wall;
    Vec force; /* on the cell */
    double largest, formed;
    bool is_anchored; /* a chain of bonds leads from it to a wall */
} CellBonds;

/* One for each cell. Free them. */
CellBonds *bonds_holds(const Trajectory *trajectory);

/* In their springs. */
double bonds_energy(const Trajectory *trajectory);

/* The membranes in a trajectory's present frame. Shapes are those of the interpolant. Energies,
 * forces and tensions are those that the solver recorded, which the fluid felt; a frame that lacks
 * them gets the interpolant's. */
#pragma once

#include "adhesion/attraction.h"
#include "analysis/trajectory.h"
#include "membrane/moments.h"
#include "reference/measure.h"

typedef struct {
    Measure measure;
    Bounds bounds;
} CellShape;

/* One for each cell. Free them. */
CellShape *membranes_shapes(Trajectory *trajectory);

/* One for each site. They last until the next call. */
const SiteMeasure *membranes_sites(Trajectory *trajectory);

/* The red cells' sites and spots that face each other. Free them. */
Pairs membranes_pairs(Trajectory *trajectory);
/* The law that the frame was made with. */
Attraction membranes_attraction(const Trajectory *trajectory);

/* These include contact. */
typedef struct {
    double all, by_guards;
    double aggregation; /* which the first leaves out */
} Energy;

Energy membranes_energy(Trajectory *trajectory);

/* On the fluid, for each area, at each site. Free both. */
typedef struct {
    Vec *all, *by_guards;
    const SiteMeasure *sites; /* what membranes_sites would give */
} Forces;

Forces membranes_forces(Trajectory *trajectory);

/* Of the fluid's traction on each cell, about its centre. Free them. It also gives what
 * membranes_sites would. */
Moments *membranes_moments(Trajectory *trajectory, const SiteMeasure **sites);

void membranes_free(Trajectory *trajectory);

/* What the operators tell of the membranes in a trajectory's present frame. The first call finds
 * the operators. */
#pragma once

#include "analysis/trajectory.h"
#include "membrane/measure.h"

typedef struct {
    Measure measure;
    Bounds bounds;
} CellShape;

/* One for each cell. Free them. */
CellShape *membranes_shapes(Trajectory *trajectory);

/* One for each site. They last until the next call. */
const SiteMeasure *membranes_sites(Trajectory *trajectory);

/* The energy of tension and bending. */
double membranes_energy(Trajectory *trajectory);

/* The force on the fluid for each area, at each site. Free them. */
Vec *membranes_forces(Trajectory *trajectory);

void membranes_free(Trajectory *trajectory);

/* The membranes in a trajectory's present frame. Shapes are those of the interpolant. Energies,
 * forces and tensions are those that the solver applied to the fluid and recorded; if a frame lacks
 * them, they are estimated from the interpolant. */
#pragma once

#include "adhesion/attraction.h"
#include "analysis/trajectory.h"
#include "membrane/moments.h"
#include "reference/measure.h"

typedef struct {
    Measure measure;
    Bounds bounds;
} CellShape;

/* Returns the shape of each cell. The caller frees the result. */
CellShape *membranes_shapes(Trajectory *trajectory);

/* Returns the measures at each site. The trajectory owns them; the next call overwrites them. */
const SiteMeasure *membranes_sites(Trajectory *trajectory);

/* Returns the pairs of a red cell's site and the closest point of a nearby red cell. The caller
 * frees `all`. */
Pairs membranes_pairs(Trajectory *trajectory);
/* Returns the aggregation law that the frame was computed with. */
Attraction membranes_attraction(const Trajectory *trajectory);

typedef struct {
    double all, of_contact; /* elastic plus contact energy; contact energy alone */
    double aggregation;     /* not part of `all` */
} Energy;

Energy membranes_energy(Trajectory *trajectory);

/* The force on the fluid per unit area, at each site. The caller frees `all` and `of_contact`. */
typedef struct {
    Vec *all, *of_contact;    /* the total, and the part due to contact */
    const SiteMeasure *sites; /* the result of membranes_sites */
} Forces;

Forces membranes_forces(Trajectory *trajectory);

/* Returns the force and stresslet of the fluid's traction on each cell, about its centre. The
 * caller frees the result. Sets *sites to the result of membranes_sites. */
Moments *membranes_moments(Trajectory *trajectory, const SiteMeasure **sites);

void membranes_free(Trajectory *trajectory);

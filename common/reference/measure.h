/* What is measured of a cell from the jets of its interpolant. */
#pragma once

typedef struct Batch Batch;
#include "base/nearest.h"

typedef struct {
    double area, volume;
    Vec centre;    /* of the volume */
    Matrix spread; /* the mean of r r' over the volume, about the centre */
} Measure;

/* These two need only the first derivatives, which batch_take_shape can take alone. */
Measure measure_cell(const Batch *batch, int local);
Bounds measure_bounds(const Batch *batch, int local);

/* The energy of tension and bending. */
double measure_energy(const Batch *batch, int local);

typedef struct {
    Vec normal;
    double area;           /* the site's share */
    double mean_curvature; /* positive on a sphere */
    double gauss_curvature;
    double dilation; /* the area ratio */
    double stretch;  /* the ratio of the principal extensions */
    double tension;  /* the larger principal tension */
} SiteMeasure;

/* One for each data site. */
void measure_sites(const Batch *batch, int local, SiteMeasure *sites);

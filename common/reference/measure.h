/* Measurements of the cell at `index` in a batch, from the jets of its interpolant. */
#pragma once

typedef struct Batch Batch;
#include "base/nearest.h"

typedef struct {
    double area, volume;
    Vec centre;    /* of the volume */
    Matrix spread; /* the mean of r r' over the volume, about the centre */
} Measure;

/* measure_cell and measure_bounds need only batch_take_shape's `first_order_only`. */
Measure measure_cell(const Batch *batch, int index);
Bounds measure_bounds(const Batch *batch, int index);

/* The energy of tension and bending. */
double measure_energy(const Batch *batch, int index);

typedef struct {
    Vec normal;
    double area;           /* that the site stands for */
    double mean_curvature; /* positive on a sphere */
    double gauss_curvature;
    double dilation; /* the area ratio */
    double stretch;  /* the ratio of the principal extensions */
    double tension;  /* the larger principal tension */
} SiteMeasure;

/* Sets one entry of `sites` for each data site. */
void measure_sites(const Batch *batch, int index, SiteMeasure *sites);

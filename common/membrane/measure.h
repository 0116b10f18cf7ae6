/* What is known of a member of a batch from the jets of its base. */
#pragma once

#include "membrane/batch.h"
#include "search/nearest.h"

typedef struct {
    double area, volume;
    Vec centre;    /* of the volume */
    Matrix spread; /* the mean of r r' over the volume, about the centre */
    double least_dilation, most_dilation;
} Measure;

/* It needs only the slopes. */
Measure measure_cell(const Batch *batch, int member);
Bounds measure_bounds(const Batch *batch, int member);

/* Of tension and bending. */
double measure_energy(const Batch *batch, int member);

typedef struct {
    Vec normal;
    double area;           /* the site's share */
    double mean_curvature; /* positive on a sphere */
    double gauss_curvature;
    double dilation;       /* the area ratio */
    double stretch;        /* the ratio of the principal extensions */
    double tension;        /* the larger principal tension */
    double widest_spacing; /* of the sites there, in any direction */
    double
        finest_wave2; /* about the square of the largest wave number that the sites carry there */
} SiteMeasure;

/* One for each data site. */
void measure_sites(const Batch *batch, int member, SiteMeasure *sites);

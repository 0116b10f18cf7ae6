/* The stored fields between their grid points, by cubic Lagrange interpolation. */
#pragma once

#include "scene/reader.h"

/* The stencil along one axis, shifted so as not to cross the box's walls. `weight` gives the value,
 * and `slope` the derivative per grid spacing. */
typedef struct {
    int index[4];
    double weight[4], slope[4];
} Cubic;

/* Finds the stencil along each axis, at a point in µm. `component` is that of the velocity, or -1
 * for a cell-centred field. */
void probe_cubics(const Domain *domain, int component, Vec point, Cubic along[3]);

typedef struct {
    Vec velocity;
    double pressure;   /* p less probe_zero_of_pressure; excludes the driving gradient */
    double shear_rate; /* sqrt(2 D : D), for the rate of strain D */
} Probe;

/* Returns the stored p that is reported as zero: the box's mean, or in an open vessel the zero of
 * the openings' pressures. */
double probe_zero_of_pressure(const Reader *reader, int fields);

/* `fields` is the index of a set of stored fields. */
Probe probe_fields(const Reader *reader, int fields, Vec point);

/* Returns the flow rate through a disc, along its unit normal. */
double probe_flow(const Reader *reader, int fields, Vec centre, Vec normal, double radius);

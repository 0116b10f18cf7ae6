/* The stored fields between their grid points, by cubic Lagrange interpolation. */
#pragma once

#include "scene/reader.h"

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

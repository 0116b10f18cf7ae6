/* The directions of a flow, and how a cell lies in it. */
#pragma once

#include "scene/domain.h"

/* The shear plane is that of `along` and y. */
typedef struct {
    Vec along, vorticity;
} FlowAxes;

FlowAxes axes_of_flow(const Domain *domain);

/* The solid inside the flat triangles through a cell's data sites. */
typedef struct {
    double volume;
    Vec centre;
    Matrix spread; /* the mean of r r' about the centre */
} Solid;

Solid axes_solid(const Vec *points, int count);

/* The equivalent ellipse in the shear plane. */
typedef struct {
    double taylor;      /* (L - B) / (L + B) */
    double inclination; /* of the long axis, from the flow towards y, within a quarter turn */
} Ellipse;

Ellipse axes_ellipse(Matrix spread, FlowAxes flow);

/* The equivalent ellipsoid of a disc. */
typedef struct {
    double vorticity_angle; /* of the short axis, up to a quarter turn */
    double aspect_change;   /* the ratio of the two long axes, less one */
} Disc;

Disc axes_disc(Matrix spread, FlowAxes flow);

/* The directions of a flow, and a cell's shape and orientation relative to them. */
#pragma once

#include "scene/domain.h"

/* `along` is the flow direction. It spans the shear plane with y. */
typedef struct {
    Vec along, vorticity;
} FlowAxes;

FlowAxes axes_of_flow(const Domain *domain);

/* The solid inside the flat triangles through a cell's data sites. */
typedef struct {
    double volume;
    Vec centre;
    Matrix spread; /* second moment: the mean of r r' over the volume, about the centre */
} Solid;

Solid axes_solid(const Vec *points, int count);

/* Two unit vectors at right angles. */
typedef struct {
    Vec along, up;
} PlaneAxes;

/* The flow's direction, and y. */
PlaneAxes axes_shear_plane(const Domain *domain);

/* The ellipse in a plane that has the cell's second moments. Angles are in radians. */
typedef struct {
    double taylor;      /* Taylor deformation, (L - B) / (L + B) */
    double inclination; /* of the long axis, from `along` towards `up`; -pi/2 to pi/2 */
} Ellipse;

Ellipse axes_ellipse(Matrix spread, PlaneAxes plane);

/* The ellipsoid that has the second moments of a disc-shaped cell. */
typedef struct {
    double vorticity_angle; /* between the short axis and the vorticity; 0 to pi/2 */
    double aspect_change;   /* the ratio of the two long axes, less one */
} Disc;

Disc axes_disc(Matrix spread, FlowAxes flow);

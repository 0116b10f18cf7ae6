/* A surface of revolution about y. At r radii from the axis, half of its thickness is
 *     sqrt(1 - r^2) (c0 + c1 r^2 + c2 r^4) radii.
 * A site of the unit sphere maps to the point whose r is its own distance from the z axis. */
#pragma once

#include "base/vec.h"

typedef struct {
    double c[3];
} Contour;

Vec contour_point(const Contour *contour, double radius, Vec site);
double contour_volume(const Contour *contour, double radius);

/* The area for a radius of 1. */
double contour_area(const Contour *contour);

/* Both move sites along their meridians. contour_to_shares sets each site's |z| to the fraction of
 * that half of the contour's area that lies between the site and the equator. contour_from_shares
 * is the inverse, so it takes sites of equal area on the sphere to ones of equal area on the
 * contour. */
void contour_to_shares(const Contour *contour, Vec *sites, int count);
void contour_from_shares(const Contour *contour, Vec *sites, int count);

/* The spheroid that has this fraction of the volume of a sphere with its area. */
Contour contour_oblate(double reduced_volume);

/* The aggregation of red cells. Each data site at a distance g from another red cell has, for each
 * area, half of the energy
 *
 *     U = -W (1 - s)^2 for s < 1,    s = (g - r) / w.
 *
 * The other cell's sites have the other half. Contact stops them at about its range r, so parting
 * two flat surfaces takes the work W. The force is the gradient of that. It lies along the shortest
 * line between them, and so lets them slide. U is concave and contact is implicit, so no step is
 * too long. */
#pragma once

#include "adhesion/site_halo.h"
#include "membrane/surface_point.h"

/* A site of any red cell, and the spot of an own one that is nearest to it. */
typedef struct {
    SiteName site;
    int local; /* among the members */
    SurfacePoint surface_point;
    Vec normal;       /* from the spot to the site */
    double gap, area; /* at the refresh; the area is half of the site's */
} Pair;

typedef struct {
    Pair *all;
    int64_t count, capacity;
} Pairs;

typedef struct {
    double work, rest_gap, width; /* W, r and w */
    bool is_of_format_2;
} Attraction;

Attraction attraction_new(const Domain *domain, double contact_range);

/* That which frames of format 2 were made with, for their reports. Its well has the bottom r = 2h,
 * but at most 0.6 µm, with U = -W (1 - s^2)^2 above and -W (1 - 2 s^2) below. */
Attraction attraction_of_format_2(const Domain *domain);

/* Finds them anew. All ranks call it together. */
void attraction_find(const Attraction *attraction, const Cells *cells, Pairs *pairs);

/* U, and the force -dU/dg on the area of a pair's site. */
double attraction_energy(const Attraction *attraction, double gap);
Vec attraction_force(const Attraction *attraction, const Pair *pair, double gap);

/* Two surfaces count as in contact within r + w / 4. */
bool attraction_touches(const Attraction *attraction, double gap);

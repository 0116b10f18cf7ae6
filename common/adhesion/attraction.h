/* The aggregation of red cells. Each data site at a distance g from another red cell has, per unit
 * area, half of the energy
 *
 *     U = -W (1 - s)^2 for s < 1,    s = (g - r) / w.
 *
 * The other cell's sites have the other half. Contact stops them at about its range r, so parting
 * two flat surfaces takes the work W. The force is the gradient of U. It lies along the shortest
 * line between the surfaces, and so lets them slide. U is concave and contact is implicit, so no
 * step is too long. */
#pragma once

#include "adhesion/site_halo.h"
#include "membrane/surface_point.h"

/* A site of any red cell, and the closest point to it on a local red cell. */
typedef struct {
    SiteId site;
    int local; /* the local cell's index */
    SurfacePoint surface_point;
    Vec normal;       /* from surface_point to the site */
    double gap, area; /* at the refresh; the area is half of the site's */
    int layer;        /* the periods in y from the site to its image that is near */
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

/* The attraction that frames of format 2 were made with, for their reports. Its well has its
 * minimum at r = 2h, but at most 0.6 µm, with U = -W (1 - s^2)^2 above r and -W (1 - 2 s^2)
 * below. */
Attraction attraction_of_format_2(const Domain *domain);

/* Refills `pairs` from the positions at the refresh. Collective over all ranks. */
void attraction_find(const Attraction *attraction, const Cells *cells, Pairs *pairs);

/* U per unit area; and the force on a pair's site, which is -dU/dg times the pair's area. */
double attraction_energy(const Attraction *attraction, double gap);
Vec attraction_force(const Attraction *attraction, const Pair *pair, double gap);

/* Two surfaces count as in contact within r + w / 4. */
bool attraction_touches(const Attraction *attraction, double gap);

/* The aggregation of red cells. Each data site at a distance g from another red cell has, for each
 * area, half of the energy
 *
 *     U = -W (1 - s^2)^2 for 0 < s < 1,    U = -W (1 - 2 s^2) for s < 0,    s = (g - g0) / w.
 *
 * The other cell's sites have the other half, so parting two flat surfaces takes the work W. The
 * force is the gradient of that. It lies along the shortest line between them, and so lets them
 * slide. */
#pragma once

#include "adhesion/site_halo.h"
#include "membrane/spot.h"

/* A site of any red cell, and the spot of an own one that is nearest to it. */
typedef struct {
    SiteName guest;
    int host; /* among the members */
    Spot spot;
    Vec normal;       /* from the spot to the site */
    double gap, area; /* at the refresh; the area is half of the site's */
} Pair;

typedef struct {
    Pair *all;
    int64_t count, capacity;
} Pairs;

/* g0 */
double attraction_rest_gap(const Domain *domain);

/* Finds them anew. All ranks call it together. */
void attraction_find(const Cells *cells, Pairs *pairs);

/* U, and the force -dU/dg on the area of a pair's site. */
double attraction_energy(const Domain *domain, double gap);
Vec attraction_force(const Domain *domain, const Pair *pair, double gap);

/* d2U/dg2 at the bottom of the well, which is its largest size but for the very rim. */
double attraction_stiffness(const Domain *domain);

/* Two surfaces count as in contact within g0 + w / 4. */
bool attraction_touches(const Domain *domain, double gap);

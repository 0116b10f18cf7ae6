/* The normal load on a vessel that would drive a given flow through its wall, by lubrication
 * theory. With the inflow s per unit length, and the area A of a section,
 *
 *     dQ/dx = s,    dp/dx = -8 pi mu Q / A^2.
 *
 * Long waves of pressure move so little plasma that no local correction would ever find them. No
 * vessel resists less than this round one, so the estimate never overshoots. An open vessel uses
 * its pipe network in place of the sections. */
#pragma once

#include "openings/inflows.h"
#include "rigid/surfaces.h"

typedef struct {
    const PipeNetwork *network;
    int count;          /* of sections, one per grid spacing; 0 without a periodic vessel */
    double *resistance; /* from each section to the next */
    double *values;     /* work space */
    double total;       /* the sum of the resistances */
    double flow; /* the plasma's flow rate at the mean pressure gradient, or the peak inflow */
} Lubrication;

Lubrication lubrication_new(const Surfaces *surfaces);
void lubrication_free(Lubrication *lubrication);

/* Returns the root mean square of the Q due to these wall velocities; 0 if `flow` is 0. This and
 * lubrication_add are collective over all ranks. */
double lubrication_leak(const Lubrication *lubrication, const Surfaces *surfaces,
                        const Vec *velocity);

/* Adds `multiple` times the load for these wall velocities to `load`. */
void lubrication_add(const Lubrication *lubrication, const Surfaces *surfaces, const Vec *velocity,
                     double multiple, Vec *load);

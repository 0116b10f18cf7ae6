/* The normal load on a vessel that would drive a given flow through its wall, by lubrication
 * theory. With the inflow s for each length, and the area A of a section,
 *
 *     dQ/dx = s,    dp/dx = -8 pi mu Q / A^2.
 *
 * Long waves of pressure move so little plasma that no local correction would ever find them. No
 * vessel resists less than this round one, so it never overshoots. An open vessel has its conduits
 * in place of those sections. */
#pragma once

#include "openings/inflows.h"
#include "rigid/surfaces.h"

typedef struct {
    const PipeNetwork *network;
    int count;          /* of sections, one for each spacing; 0 without a vessel */
    double *resistance; /* from each to the next */
    double *values;     /* work space */
    double total;       /* of those */
    double flow;        /* of plasma, at the mean pressure gradient */
} Lubrication;

Lubrication lubrication_new(const Surfaces *surfaces);
void lubrication_free(Lubrication *lubrication);

/* The root mean square of the Q that these velocities make; 0 if no pressure drives a vessel. All
 * ranks call these together. */
double lubrication_leak(const Lubrication *lubrication, const Surfaces *surfaces,
                        const Vec *velocity);

/* Adds a multiple of the load for these velocities. */
void lubrication_add(const Lubrication *lubrication, const Surfaces *surfaces, const Vec *velocity,
                     double multiple, Vec *load);

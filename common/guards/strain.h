/* Relaxation of a membrane at the scale of its data sites.
 *
 * The data sites carry strain that is too fine for the fluid to feel, so no flow relieves it, and
 * it builds up. Real plasma would give way at that scale too. Here each site slips along its force,
 * by less than would make the finest strain overshoot: a damped Jacobi sweep. Strain that the fluid
 * does feel is relieved far faster by the flow. */
#pragma once

#include "membrane/measure.h"

typedef struct {
    const SiteMeasure *sites;
    double share; /* of a full sweep */
} Relaxation;

/* `plans` has one for each member, by its index. */
void relax_batch(Batch *batch, const Relaxation *plans);

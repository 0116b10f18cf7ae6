/* Tells when the flow and the cells' shapes have stopped changing. All functions are collective.
 *
 * The measures are the fluid's root mean square speed, and each cell's second moments and place
 * across the flow. The run is steady once none has left a narrow band for the scene's slowest time,
 * and for half as long as the run took to get there. */
#pragma once

#include "step/simulation.h"

typedef struct {
    double slowest, least_speed; /* a change of speed is measured against at least this */
    double began_at, since;      /* the measures have been within their bands `since` then */
    double *reference, *present;
    Frame frame; /* work space */
} Steadiness;

Steadiness steady_new(const Simulation *simulation);
void steady_free(Steadiness *steadiness);

/* Call between cycles. */
bool steady_is_reached(Steadiness *steadiness, const Simulation *simulation);

/* The paper's wall. Each point moves with the fluid, and is tied to its anchor by a damped spring:
 *     F = -k (X - anchor) - eta U,    energy = k/2 |X - anchor|^2 */
#pragma once

#include "coupling/mobility.h"
#include "coupling/route.h"
#include "coupling/wall_points.h"

/* The gain of coupling/mobility.h at a step of this length; 0 without springs. */
double wall_springs_gain(const Wall *wall, const Waves *waves, double dt);

/* Adds this rank's points to the route, with their forces. */
void wall_springs_route(const WallPoints *points, const State *state, Route *route);

/* All ranks call it together. */
void wall_springs_describe(const WallPoints *points, const Domain *domain, const State *state,
                           Frame *frame);

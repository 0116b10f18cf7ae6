/* The paper's wall. Each point moves with the fluid, and is tied to its anchor by a damped spring:
 *     F = -k (X - anchor) - eta U,    energy = k/2 |X - anchor|^2 */
#pragma once

#include "coupling/mobility.h"
#include "coupling/route.h"
#include "coupling/wall_points.h"

/* The wall's gain (see coupling/mobility.h) at the step `dt`; 0 without springs. */
double wall_springs_gain(const Wall *wall, const Waves *waves, double dt);

/* Adds this rank's points to the route, with their forces. */
void wall_springs_route(const WallPoints *points, const State *state, Route *route);

/* Records the wall's points in a frame, with their springs' forces. Collective over all ranks. */
void wall_springs_describe(const WallPoints *points, const Domain *domain, const State *state,
                           Frame *frame);

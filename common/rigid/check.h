/* Checks that a rigid surface has enough points to stop the fluid. The solver sees the flow only at
 * the points, so it could not detect a leak between them. */
#pragma once

#include "scene/problem.h"

/* Exits with an error if a rigid wall's points are too far apart, or the wall has a hole. */
void rigid_check_wall(const Wall *wall, const Domain *domain);

/* Returns an error message if a rigid cell's sites are too far apart, or else null. The caller
 * frees the result. */
char *rigid_cell_spacing_error(const Problem *problem, int number, const Vec *points);

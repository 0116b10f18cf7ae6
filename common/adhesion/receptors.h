/* A cell's receptors: material points, spread evenly over its stress-free area. They depend on
 * neither the grid nor the sites, and the first of them are spread as evenly as all. */
#pragma once

#include "membrane/surface_point.h"
#include "scene/scene.h"

/* How many of a cell's receptors an injury has sites for. */
int receptors_for(const Injury *injury, const Cell *cell);

/* How many it has, for all of a problem's injuries. */
int receptors_needed(const Problem *problem, const Cell *cell);

/* Gives each cell, and each of a feed, that many. Those that it keeps, keep their bonds. */
void receptors_provide(Scene *scene);

/* Their places on its data sites. They are made once for each model of cell, and kept. */
const SurfacePoint *receptors_points(const Cell *cell);

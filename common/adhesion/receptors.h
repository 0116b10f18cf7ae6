/* A cell's receptors: material points, spread evenly over its stress-free area. They depend on
 * neither the grid nor the sites, and the first n of them are evenly spread for any n. */
#pragma once

#include "membrane/surface_point.h"
#include "scene/scene.h"

/* The number of a cell's receptors that can bind an injury, from that injury's density. */
int receptors_for(const Injury *injury, const Cell *cell);

/* The number of its receptors for an active platelet's firm bond. They are its last ones. */
int receptors_firm(const Problem *problem, const Cell *cell);

/* Those, and the largest receptors_for over a problem's injuries. Exits with an error above
 * MOST_RECEPTORS. */
int receptors_needed(const Problem *problem, const Cell *cell);

/* Gives each cell, and each cell of the feed, receptors_needed receptors. Receptors that remain
 * keep their bonds. */
void receptors_provide(Scene *scene);

/* Returns the receptors' points on the cell's triangles. They are cached for each model of cell. */
const SurfacePoint *receptors_points(const Cell *cell);

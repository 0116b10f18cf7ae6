/* The points of a wall, from a surface of facets. */
#pragma once

#include "meshes/stl.h"
#include "scene/scene.h"

/* Adds them to those that the wall has. There is a facet or more, and each faces the blood. */
void lining_add(Scene *scene, const Facets *facets, WallRole role);

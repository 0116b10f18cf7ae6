/* A vessel whose ends are openings. */
#pragma once

#include "meshes/open_mesh.h"
#include "scene/scene.h"

/* Lays the wall, with its end walls and pressure rings, and prints a note for each opening.
 * `lining` is in the box's coordinates, and is rejected if it does not fit the box or the grid.
 * `shut` is the text of --shut, or null. `name` is for error messages. */
void open_vessel_lay(Scene *scene, FacetStream lining, const Rims *rims, const char *shut,
                     const char *name);

/* Lays a wall for the openings that the scene has already. */
void open_vessel_lay_again(Scene *scene, FacetStream lining);

/* A vessel whose ends are openings. */
#pragma once

#include "meshes/open_mesh.h"
#include "scene/scene.h"

/* Lays the wall, its caps and its collars, and lists the openings in a note. The mesh is in the
 * box's coordinates. It refuses one that does not fit the box or the grid, and `name` is for that.
 * `shut` is the text of --shut, or null. */
void open_vessel_lay(Scene *scene, const OpenMesh *mesh, const char *shut, const char *name);

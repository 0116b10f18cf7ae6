/* STL files, text or binary. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "meshes/trimesh.h"

/* A binary file may start with "solid" too, so it is recognised by its length. */
bool stl_is_binary(const char *bytes, size_t size);

/* Gives each triangle points of its own. Overwrites `bytes`, which must hold size + 1 bytes. */
void stl_parse(char *bytes, size_t size, const char *name, TriMesh *mesh);

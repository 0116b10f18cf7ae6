/* Surfaces in STL, OFF, OBJ and PLY files. */
#pragma once

#include <stddef.h>

#include "meshes/trimesh.h"

enum { MOST_FACE_CORNERS = 2048 };

/* The format is known by the content. It changes the bytes, which have room for one more. The
 * mesh starts empty, and is the caller's to free even after a refusal. */
void mesh_file_parse(char *bytes, size_t size, const char *name, TriMesh *mesh);

/* That of a file, which the command's output may not replace. */
TriMesh mesh_file_read(const char *name, const char *output);

/* PLY files, text or binary. */
#pragma once

#include "meshes/mesh_file.h"

/* Has the same contract as mesh_file_parse. */
void ply_parse(char *bytes, size_t size, const char *name, TriMesh *mesh);

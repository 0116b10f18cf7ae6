/* A rigid vessel, from its options: a round tube, a surface from an STL file, or a network. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option VESSEL_OPTIONS[];

/* The fluid starts again from rest. */
void vessel_add(Reader *source, const Args *args);

/* Lays a round, periodic tube in the middle of the box. */
void vessel_lay_tube(Scene *scene, double diameter);

/* Rejects a periodic vessel that is too narrow for the grid, and notes one that nearly is. */
void vessel_check_width(const Problem *problem);

/* A rigid vessel along x: a round tube, or a surface from an STL file. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option VESSEL_OPTIONS[];

/* The fluid starts again from rest. */
void vessel_add(Reader *source, const Args *args);

/* Puts a scene's fluid and wall on another grid. */
#pragma once

#include "scene/reader.h"

/* The cells are left as they are. The fields are interpolated when the scene is written. */
void regrid_scene(Reader *source, double spacing);

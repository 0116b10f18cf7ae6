/* The paper's flat and bumpy walls. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option ENDOTHELIUM_OPTIONS[];

void endothelium_add(Scene *scene, const Args *args);

/* Lays about this many points, for the shape that the wall has been given. */
void endothelium_lay(Scene *scene, double points);

/* cell-gen source: adds a source of a solute. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option SOURCE_OPTIONS[];

/* The solute's name is the arguments' subject. */
void source_add(Scene *scene, const Args *args);

/* Exits with an error if a source that has yet to act is not in the fluid, or has no wall. */
void source_check_places(const Scene *scene);

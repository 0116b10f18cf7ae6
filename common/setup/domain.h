/* A new scene: a box of fluid. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option DOMAIN_OPTIONS[];

Scene domain_scene(const Args *args);

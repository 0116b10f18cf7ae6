/* What flows through one opening of a vessel. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option OPENING_OPTIONS[];

/* What no option names stays as it is. It also reads the options of the material, and --seed. */
void opening_change(Scene *scene, const Args *args, const char *number);

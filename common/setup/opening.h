/* Sets the flow and the cells that pass through one opening of a vessel. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option OPENING_OPTIONS[];

/* Parameters that no option names keep their values. Also reads the material options and --seed. */
void opening_change(Scene *scene, const Args *args, const char *number);

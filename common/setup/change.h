/* Changes the parameters of an existing scene. Those that no option names keep their values. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

/* --spacing; and --pull, --flexible and --new-label */
extern const Option REGRID_OPTIONS[], CHANGE_OPTIONS[];

/* Reads those, DOMAIN_OPTIONS, SELECTION_OPTIONS and MATERIAL_OPTIONS. */
void change_scene(Reader *source, const Args *args);

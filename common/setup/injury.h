/* Adds an injury to a scene, from its options. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option INJURY_OPTIONS[];

/* The cells get their receptors later, when the scene is saved. */
void injury_add(Reader *source, const Args *args);

/* Call after any change to a scene. Rejects an injury that reaches no wall, and a patch on a
 * sliding wall. */
void injury_check_walls(const Problem *problem);

/* The defaults of a type of bond. */
Injury injury_usual(int bond);

/* The distance to the nearest wall that can be injured; infinite if there is none. */
double injury_distance_to_walls(const Problem *problem, Vec point);

/* cell-gen activation: lets the platelets activate, or changes how they do. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option ACTIVATION_OPTIONS[];

void activation_set(Scene *scene, const Args *args);

/* Gives the firm bond the spring and the length of the platelets' newest injury, and its reach
 * unless that was given. Call after any change of the injuries. */
void activation_follow_injuries(Problem *problem);

/* How the red cells' volume is shared among the grid's rows. */
#pragma once

#include "scene/scene.h"

/* Adds that of one frame to each row's total. */
void layers_add_rows(const Scene *scene, const Frame *frame, double *volumes);

/* The cells that an inlet lets in, from those in a periodic vessel along x. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

/* Gives an opening the scene's cells, and lets them all in at the speed that they have there. The
 * middle of the scene's box becomes the opening's centre. `name` is for messages. */
void feed_take(Problem *problem, int number, const Scene *tube, const char *name);

/* That, with the scene of --feeder. */
void feed_from_file(Problem *problem, int number, const Args *args);

void feed_clear(Problem *problem, int number);

/* The feed of an inlet: the cells that enter there, copied from a periodic vessel along x. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

/* Makes the cells of `tube` the feed of opening `number`. All of them enter, at the speed relative
 * to the blood that they have in `tube`. The axis of its box passes through the opening's centre.
 * `name` is for error messages. */
void feed_take(Problem *problem, int number, const Scene *tube, const char *name);

/* Calls feed_take with the scene that --feeder names. */
void feed_from_file(Problem *problem, int number, const Args *args);

void feed_clear(Problem *problem, int number);

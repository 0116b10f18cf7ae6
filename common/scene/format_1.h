/* Compatibility with format 1, where it differs by more than lacking later rows. */
#pragma once

#include "scene/scene.h"

/* The hash by which a format 1 checkpoint identifies its input scene. */
uint64_t format_1_hash(const Scene *scene);

/* What format 1 did differently, beyond lacking later rows. */
#pragma once

#include "scene/scene.h"

/* The hash by which its checkpoints know their input. */
uint64_t format_1_hash(const Scene *scene);

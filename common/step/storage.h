/* The live state to and from a scene file, row by row of the table. All ranks call these together,
 * and only the root has the file that is written. */
#pragma once

#include "step/simulation.h"

/* Makes this rank's state, from a scene in motion. Without fields at its last frame, the fluid
 * takes that frame's mean profile. */
void storage_load(Simulation *simulation, const Reader *reader);

/* One set of fields, but for the time that marks it as whole. */
void storage_write_fields(Simulation *simulation, const Dataset *file, int index);

/* Collects the state into the root's scene. */
void storage_gather(const Simulation *simulation, Scene *scene);

/* Writes what storage_gather collected. It follows the fields and the frame of the same time. */
void storage_write_state(const Simulation *simulation, const Dataset *file, const Scene *scene);

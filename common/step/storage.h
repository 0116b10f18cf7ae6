/* The live state to and from a scene file, row by row of the table. All ranks call these together,
 * and each has its share. */
#pragma once

#include "scene/writer.h"
#include "step/simulation.h"

/* Takes over the state of a scene in motion, and reads the fluid. Without a reader, or fields at
 * its last frame, the fluid takes that frame's mean profile. */
void storage_load(Simulation *simulation, Scene *scene, Reader *reader);

/* One set of fields. It returns the mark that makes it whole. */
FieldMark storage_write_fields(Simulation *simulation, const Writer *writer, int index);

/* It follows the fields and the frame of the same time. */
void storage_write_state(const Simulation *simulation, const Writer *writer, bool finished);

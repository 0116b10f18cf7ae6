/* Reads and writes the live state in a scene file, by the rows of scene/table.def. All functions
 * are collective, and each rank handles its own part. */
#pragma once

#include "scene/writer.h"
#include "step/simulation.h"

/* Takes ownership of the state of a scene in motion, and reads the fluid. If `reader` is null or
 * has no fields at its last frame, the fluid starts from that frame's mean profile. */
void storage_load(Simulation *simulation, Scene *scene, Reader *reader);

/* Writes one set of fields. Returns the mark with which writer_mark_fields completes the set. */
FieldMark storage_write_fields(Simulation *simulation, const Writer *writer, int index);

/* Call after writing the fields and the frame of the same time. */
void storage_write_state(const Simulation *simulation, const Writer *writer, bool finished);

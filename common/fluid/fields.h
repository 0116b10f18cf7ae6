/* The fluid to and from a scene file, one plane at a time. All ranks call these together. */
#pragma once

#include "fluid/fluid.h"
#include "scene/reader.h"

/* Each rank reads its own part. Without fields at the last frame, it takes the mean profile. */
void fields_load(Fluid *fluid, const Reader *reader);

/* The mean profiles and the kinetic energy. */
void fields_summarise(const Fluid *fluid, Frame *frame);

/* Only the root has the file. */
void fields_write(Fluid *fluid, const Dataset *file, int index);

/* It follows fields_write. */
void fields_write_pressure_modes(const Fluid *fluid, const Dataset *file);

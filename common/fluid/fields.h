/* The fluid to and from a scene file, one plane at a time. All ranks call these together. Each
 * reads its own part, and only the root has a file that is written. */
#pragma once

#include "fluid/fluid.h"
#include "scene/table.h"

/* These are for a row that is on the grid. They leave the halos alone. */
void fields_read(const Fluid *fluid, const Dataset *file, const Row *row, int index, real *field);
void fields_write(const Fluid *fluid, const Dataset *file, const Row *row, int index,
                  const real *field);
void fields_fill_plane(const Fluid *fluid, real *field, int y, double value);

/* The pressure comes from its modes. Without a file, it is zero. */
void fields_read_pressure(Fluid *fluid, const Dataset *file);
void fields_write_pressure(Fluid *fluid, const Dataset *file, int index);

/* It follows fields_write_pressure. */
void fields_write_pressure_modes(const Fluid *fluid, const Dataset *file);

/* Sets the frame's mean profiles and kinetic energy. */
void fields_summarise(const Fluid *fluid, Frame *frame);

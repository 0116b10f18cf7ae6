/* Reads and writes the fluid in a scene file, each rank its own part. Collective over all ranks. */
#pragma once

#include "fluid/fluid.h"
#include "scene/record_file.h"

/* `stored` must be on the grid. The halos are left alone. */
void fields_read(Fluid *fluid, const Dataset *file, Field stored, real *field);
void fields_write(const Fluid *fluid, ParallelFile *file, Field stored, const real *field);
void fields_fill_plane(const Fluid *fluid, real *field, int y, double value);

/* The pressure is read from its modes. With a null `file`, it is zero. */
void fields_read_pressure(Fluid *fluid, const Dataset *file);
void fields_write_pressure(Fluid *fluid, ParallelFile *file, int index);

/* Call after fields_write_pressure. */
void fields_write_pressure_modes(const Fluid *fluid, ParallelFile *file);

/* Sources and sinks of fluid, s in div u = s. They sum to zero. */
#pragma once

#include "fluid/fourier.h"

typedef struct {
    real *field;     /* h s, at the centres */
    Fourier fourier; /* the modes of `field`, for the direct solver */
} Source;

Source *source_new(const Grid *grid);
void source_free(Source *source);

/* Call after any change of `field`. Collective over all ranks. */
void source_transform(Source *source);

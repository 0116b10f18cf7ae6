/* Sources and sinks of fluid, s in div u = s. They sum to zero. */
#pragma once

#include "fluid/fourier.h"

typedef struct {
    real *field;     /* h s, at the centres */
    Fourier fourier; /* it has the modes of that, for the direct solver */
} Source;

Source *source_new(const Grid *grid);
void source_free(Source *source);

/* It follows any change of the field. All ranks call it together. */
void source_transform(Source *source);

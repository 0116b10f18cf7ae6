#include "fluid/source.h"

#include <stdlib.h>

#include "base/memory.h"

Source *source_new(const Grid *grid) {
    Source *self = NEW(Source, 1);
    *self = (Source){grid_new_field(grid), fourier_new(grid, 1)};
    self->fourier.modes = NEW(real, fourier_size(&self->fourier) + (ptrdiff_t)4 * LANES);
    return self;
}

void source_free(Source *source) {
    if (!source)
        return;
    grid_free_field(source->fourier.grid, source->field);
    fourier_free(&source->fourier);
    FREE_ALL(source->fourier.modes, source);
}

void source_transform(Source *source) {
    const Grid *grid = source->fourier.grid;
    for (int y = 0; y < grid->n[1]; y++)
        fourier_put(&source->fourier, 0, y, source->field + grid_index(grid, 0, y, 0));
    fourier_forward(&source->fourier);
}

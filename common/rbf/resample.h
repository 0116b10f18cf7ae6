/* Interpolates a field from one Bauer spiral to the sites of another. */
#pragma once

#include "base/vec.h"

void resample(const Vec *from, int from_count, Vec *to, int to_count);

/* The same at any places on the unit sphere. `to` may be `targets`. */
void resample_at(const Vec *from, int from_count, const Vec *targets, Vec *to, int count);

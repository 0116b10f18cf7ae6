#pragma once

#include <stdbool.h>

#include "rbf/sites.h"

/* Returns whether a surface intersects itself. If so, sets `where` to one point of intersection. */
bool intersection_find(const Vec *points, const Triangle *triangles, int count, Vec *where);

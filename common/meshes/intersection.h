#pragma once

#include <stdbool.h>

#include "rbf/sites.h"

/* Whether a surface passes through itself. If so, it sets one place where it does. */
bool intersection_find(const Vec *points, const Triangle *triangles, int count, Vec *where);

/* Contact among the cells that are being packed, and with the walls. */
#pragma once

#include "membrane/gap.h"
#include "setup/putty.h"

/* A point, and what is near it: a point of another cell or image, or else a wall's plane. */
typedef struct {
    int cell, point;
    int other_cell, other_point; /* -1 for a wall */
    Vec shift;                   /* to add to the other point; for a wall, a point of it */
    Vec normal;                  /* of the wall */
} Touch;

typedef struct {
    Touch *all;
    int64_t count, capacity;
} Touches;

/* They stay good for a few steps. */
void touch_find(Touches *touches, const Confines *confines, const Putty *cells, int count,
                double reach);

/* Adds forces wherever a gap is less than wanted, and returns the least gap. */
double touch_repel(const Touches *touches, Putty *cells, double wanted);

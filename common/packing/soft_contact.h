/* Contact among the cells that are being packed, and with the walls. */
#pragma once

#include "gaps/gap.h"
#include "packing/soft_cell.h"

/* A point and its near neighbour: a point of another cell or periodic image, or a wall's plane. */
typedef struct {
    int cell, point;
    int other_cell, other_point; /* -1 for a wall */
    Vec shift;                   /* periodic shift of the other point; for a wall, a point on it */
    Vec normal;                  /* of the wall */
} SoftContact;

typedef struct {
    SoftContact *all;
    int64_t count, capacity;
} SoftContacts;

/* Finds the contacts within `reach`. The list stays valid for a few steps. */
void soft_contacts_find(SoftContacts *contacts, const Boundaries *boundaries, const SoftCell *cells,
                        int count, double reach);

/* Adds repulsion wherever a gap is below `wanted`. Returns the least gap, at most `wanted`. */
double soft_contacts_repel(const SoftContacts *contacts, SoftCell *cells, double wanted);

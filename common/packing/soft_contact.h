/* Contact among the cells that are being packed, and with the walls. */
#pragma once

#include "gaps/gap.h"
#include "packing/soft_cell.h"

/* A point, and what is near it: a point of another cell or image, or else a wall's plane. */
typedef struct {
    int cell, point;
    int other_cell, other_point; /* -1 for a wall */
    Vec shift;                   /* to add to the other point; for a wall, a point of it */
    Vec normal;                  /* of the wall */
} SoftContact;

typedef struct {
    SoftContact *all;
    int64_t count, capacity;
} SoftContacts;

/* The contacts that it finds stay good for a few steps. */
void soft_contacts_find(SoftContacts *contacts, const Boundaries *boundaries, const SoftCell *cells,
                        int count, double reach);

/* Adds forces wherever a gap is less than wanted, and returns the least gap. */
double soft_contacts_repel(const SoftContacts *contacts, SoftCell *cells, double wanted);

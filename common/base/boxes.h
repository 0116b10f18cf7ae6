/* Numbered boxes in a space that may be periodic, to find those near another. Each search takes
 * about the same time however many there are. */
#pragma once

#include <stdint.h>

#include "base/nearest.h"

/* The space is cut into cubes, and a hash table lists the boxes that touch each. */
typedef struct {
    Vec side;
    int turn[3]; /* cubes in a period; 0 where there is none */
    int buckets, *last;
    struct BoxEntry *entries;
    int64_t count, capacity;
    int *found;
    int64_t found_capacity;
} Boxes;

/* For about `expected` boxes of about this side. A period of 0 is none. */
Boxes boxes_new(Vec period, double side, int expected);
void boxes_free(Boxes *boxes);

void boxes_add(Boxes *boxes, int number, const Bounds *box);

/* Returns how many it finds: all that have an image within the margin, and some more. Their numbers
 * are in `found`, in order and each once, until the next search. */
int boxes_near(Boxes *boxes, const Bounds *box, double margin);

/* A spatial hash of numbered bounding boxes, in a space that may be periodic. The time to find the
 * boxes near a given one hardly depends on how many there are. */
#pragma once

#include <stdint.h>

#include "base/nearest.h"

/* Space is divided into cubes, and a hash table lists the boxes that overlap each cube. */
typedef struct {
    Vec side;
    int turn[3];   /* cubes per period; 0 along an axis that is not periodic */
    double offset; /* along x, of the image above; set it before any box is added */
    int buckets, *last;
    struct BoxEntry *entries;
    int64_t count, capacity;
    int *found;
    int64_t found_capacity;
} Boxes;

/* Sized for about `expected` boxes of about this `side`. A period of 0 means not periodic. */
Boxes boxes_new(Vec period, double side, int expected);
void boxes_free(Boxes *boxes);

void boxes_add(Boxes *boxes, int number, const Bounds *box);

/* Finds every box with a periodic image within `margin` of `box`, and possibly others. Returns
 * their count. Their numbers are in `found`, sorted and distinct, until the next search. */
int boxes_near(Boxes *boxes, const Bounds *box, double margin);

/* STL files, text or binary. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/vec.h"

enum { MOST_FACETS = 20000000 };

typedef struct {
    Vec corner[3];
} Facet;

typedef struct {
    Facet *all;
    int count;
    int64_t capacity;
} Facets;

/* Exits with an error beyond MOST_FACETS. */
void facets_add(Facets *facets, Facet facet);

/* A binary file may start with "solid" too, so it is recognised by its length. */
bool stl_is_binary(const char *bytes, size_t size);

/* Overwrites `bytes`, which must hold size + 1 bytes. */
void stl_parse(char *bytes, size_t size, const char *name, Facets *facets);

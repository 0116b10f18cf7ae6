/* Seeded random numbers, the same on every machine, and a hash built on the same mixer. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/vec.h"

typedef struct {
    uint64_t state;
} Random;

/* Streams of one seed with different purposes are independent. */
Random random_start(int64_t seed, const char *purpose);

double random_between(Random *random, double low, double high);
int random_index(Random *random, int count);
double random_exponential(Random *random, double mean);
Vec random_direction(Random *random);

/* Uniform over all rotations. */
Matrix random_rotation(Random *random);

/* Mixes bytes into `hash`. The hash detects damage and mix-ups, but is not cryptographic. */
uint64_t random_hash(uint64_t hash, const void *bytes, size_t size);

#include "base/random.h"

#include <string.h>

/* The SplitMix64 generator of Steele, Lea and Flood (2014). */
static const uint64_t GOLDEN_GAMMA = 0x9e3779b97f4a7c15U;

static uint64_t mix(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

uint64_t random_hash(uint64_t hash, const void *bytes, size_t size) {
    const unsigned char *next = bytes;
    uint64_t sum = mix(hash + size), word = 0, place = hash;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        place += GOLDEN_GAMMA;
        sum += mix(word + place);
    }
    word = 0;
    if (size > 0)
        memcpy(&word, next, size);
    return mix(sum ^ word);
}

Random random_start(int64_t seed, const char *purpose) {
    return (Random){random_hash((uint64_t)seed, purpose, strlen(purpose))};
}

double random_between(Random *random, double low, double high) {
    random->state += GOLDEN_GAMMA;
    return low + (high - low) * 0x1p-53 * (double)(mix(random->state) >> 11);
}

int random_index(Random *random, int count) {
    return (int)random_between(random, 0, count) % count;
}

double random_exponential(Random *random, double mean) {
    return -mean * log1p(-random_between(random, 0, 1));
}

Vec random_direction(Random *random) {
    const double z = random_between(random, -1, 1);
    const double angle = random_between(random, 0, 2 * M_PI);
    return vec(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

Matrix random_rotation(Random *random) {
    const Vec pole = vec(0, 0, 1);
    const Matrix spin = matrix_rotation(pole, random_between(random, 0, 2 * M_PI));
    return matrix_product(matrix_turning(pole, random_direction(random)), spin);
}

/* Allocation that cannot return null, and the check that a job fits the machine. */
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* In bytes, for the widest vectors. */
enum { ALIGNMENT = 64 };

/* Returns zeroed, aligned memory. The caller frees it with free. */
void *memory_new(int64_t count, size_t size) __attribute__((returns_nonnull, malloc));

/* Makes room for `count` items, keeping the contents. Growth is geometric. */
void *memory_reserve(void *items, int64_t *capacity, int64_t count, size_t size)
    __attribute__((returns_nonnull));

void memory_free_all(void *const *blocks, size_t count);

/* For a program that sweeps large arrays again and again. */
void memory_prefer_huge_pages(void);

/* Exits with an error if `bytes` exceeds the machine's memory or this process's limits. */
void memory_require(double bytes, const char *job);

/* As memory_require, but checks only ulimit. */
void memory_require_address_space(double bytes, const char *job);

double memory_peak_bytes(void);

#define NEW(type, count) ((type *)memory_new(count, sizeof(type)))
#define RESERVE(items, capacity, count)                                                            \
    ((items) = memory_reserve(items, &(capacity), count, sizeof *(items)))
#define FREE_ALL(...)                                                                              \
    memory_free_all((void *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))
#define COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))
#define CLEAR(items, count) memset(items, 0, (size_t)(count) * sizeof *(items))
#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

#include "base/memory.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/fail.h"

enum { ALIGNMENT = 64, LARGE = 1 << 16, HUGE_PAGE = 1 << 21 };

static bool huge_pages;

void memory_free_all(void *const *blocks, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(blocks[i]);
}

/* Arrays then lie side by side on the heap, where they can share huge pages. */
void memory_prefer_huge_pages(void) {
    mallopt(M_MMAP_THRESHOLD, 16 * HUGE_PAGE);
    mallopt(M_TOP_PAD, 2 * HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 8 * HUGE_PAGE);
    huge_pages = true;
}

static void advise_huge_pages(char *items, size_t bytes) {
    const size_t before = (uintptr_t)items % HUGE_PAGE;
    madvise(items - before, (before + bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE,
            MADV_HUGEPAGE);
}

void *memory_new(int64_t count, size_t size) {
    size_t bytes = 0;
    const bool sane = !__builtin_mul_overflow(count, size, &bytes) && bytes < PTRDIFF_MAX;
    void *items = sane ? aligned_alloc(ALIGNMENT, (bytes / ALIGNMENT + 1) * ALIGNMENT) : NULL;
    if (!items)
        fail(EXIT_SYSTEM, "out of memory: needed %.3g GB more", (double)count * (double)size / 1e9);
    if (huge_pages && bytes >= LARGE)
        advise_huge_pages(items, bytes);
    return memset(items, 0, bytes);
}

void *memory_reserve(void *items, int64_t *capacity, int64_t count, size_t size) {
    if (items && count <= *capacity)
        return items;
    const int64_t larger = count + count / 4 + 8;
    void *moved = memory_new(larger, size);
    if (items)
        memcpy(moved, items, (size_t)*capacity * size);
    free(items);
    *capacity = larger;
    return moved;
}

static double first_number_in(const char *path) {
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    char line[64];
    const double value = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    return value > 0 ? value : INFINITY;
}

void memory_require(double bytes, const char *job) {
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    limit = fmin(limit, first_number_in("/sys/fs/cgroup/memory.max"));
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)address_space.rlim_cur);
    REQUIRE(bytes <= limit, "%s needs %.3g GB of memory, and there is %.3g GB", job, bytes / 1e9,
            limit / 1e9);
}

double memory_peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

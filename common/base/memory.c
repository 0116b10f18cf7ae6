#include "base/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "base/fail.h"
#include "base/limits.h"

enum { LARGE = 1 << 16, HUGE_PAGE = 1 << 21 };

static bool huge_pages;

void memory_free_all(void *const *blocks, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(blocks[i]);
}

/* These settings keep arrays side by side on the heap, where they can share huge pages. */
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

void memory_require_address_space(double bytes, const char *job) {
    const double left = limits_address_space();
    REQUIRE(bytes <= left, "%s needs %.3g GB of memory, and ulimit leaves %.3g GB", job,
            bytes / 1e9, left / 1e9);
}

void memory_require(double bytes, const char *job) {
    const Limits *limits = limits_shared();
    const Limit *least = limits->all;
    for (const Limit *limit = least; limit < limits->all + limits->count; limit++)
        least = limit->bytes < least->bytes ? limit : least;
    REQUIRE(bytes <= least->bytes, "%s needs %.3g GB of memory, and %s %.3g GB", job, bytes / 1e9,
            least->name, least->bytes / 1e9);
    memory_require_address_space(bytes, job);
}

double memory_peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

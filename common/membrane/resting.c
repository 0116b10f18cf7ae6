#include "membrane/resting.h"

#include <inttypes.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "files/dataset.h"
#include "files/stream.h"
#include "membrane/least_energy.h"
#include "models/shape.h"
#include "rbf/sites.h"

/* The cache's version. Raise it with any change that alters the result. */
enum { RESTING_VERSION = 1 };

static const Variable SERIES = {"coefficient",
                                NC_DOUBLE,
                                {"harmonic", "axis"},
                                "um",
                                "spherical harmonics of the resting shape"};

typedef struct {
    char *path;
    Dataset file;
    Series *series;
} CacheEntry;

static void load(void *context) {
    CacheEntry *entry = context;
    dataset_open(&entry->file, entry->path, entry->path, "resting shape", RESTING_VERSION);
    REQUIRE(dataset_length(&entry->file, "harmonic", SERIES_TERMS) == SERIES_TERMS &&
                dataset_length(&entry->file, "axis", 3) == 3,
            "'%s' has another size", entry->path);
    dataset_read(&entry->file, &SERIES, WHOLE, (double *)entry->series->term);
    char *stored = dataset_text(&entry->file, "checksum");
    const bool intact =
        stored && strtoull(stored, NULL, 16) == random_hash(0, entry->series, sizeof(Series));
    free(stored);
    REQUIRE(intact, "'%s' is damaged", entry->path);
}

static void save(void *context) {
    CacheEntry *entry = context;
    Output output = stream_output(entry->path);
    entry->file = dataset_create(output.path, entry->path, "resting shape", RESTING_VERSION, false);
    char *checksum = text_format("%016" PRIx64, random_hash(0, entry->series, sizeof(Series)));
    dataset_set_text(&entry->file, NULL, "checksum", checksum);
    free(checksum);
    dataset_define_dimension(&entry->file, "harmonic", SERIES_TERMS);
    dataset_define_dimension(&entry->file, "axis", 3);
    dataset_define(&entry->file, &SERIES);
    dataset_end_definitions(&entry->file);
    dataset_write(&entry->file, &SERIES, WHOLE, (const double *)entry->series->term);
    dataset_close(&entry->file);
    stream_finish(&output);
}

/* Runs `task`, and returns its error message, or null if it succeeds. */
static const char *attempt(void (*task)(void *), CacheEntry *entry) {
    const char *error = fail_attempt(task, entry);
    dataset_drop(&entry->file);
    return error;
}

static char *entry_path(const Cell *cell, const CustomShape *start) {
    const double key[] = {
        cell->law,          cell->radius,          cell->volume_ratio,    cell->shear_modulus,
        cell->bulk_modulus, cell->bending_modulus, cell->cortical_tension};
    char *directory = stream_cache_directory();
    char *path =
        directory ? text_format("%s/resting-v%d-%016" PRIx64 ".nc", directory, RESTING_VERSION,
                                random_hash(cell->stress_free->hash + start->hash, key, sizeof key))
                  : NULL;
    free(directory);
    return path;
}

static void find_series(const Cell *cell, const CustomShape *start, Series *series) {
    CacheEntry entry = {entry_path(cell, start), .series = series};
    const bool exists = entry.path && access(entry.path, F_OK) == 0;
    const char *error = exists ? attempt(load, &entry) : NULL;
    if (error)
        note("%s; replacing this cache entry", error);
    if (error || !exists) {
        note("finding the cell's resting shape, to be cached");
        least_energy_find(cell, start, series);
        if (entry.path && (error = attempt(save, &entry)))
            note("going on without the cache: %s", error);
    }
    free(entry.path);
}

const CustomShape *resting_shape(const Cell *cell, const CustomShape *start, int count) {
    Series series;
    find_series(cell, start, &series);
    Vec *points = sites_spiral(count);
    for (int i = 0; i < count; i++)
        points[i] = vec_scale(1 / cell->radius, series_at(&series, points[i]));
    const CustomShape *shape =
        custom_shape_intern((CustomShape){SHAPE_BICONCAVE, count, true, cell->stress_free->area,
                                          shape_kept_volume(cell) / pow(cell->radius, 3), points});
    free(points);
    return shape;
}

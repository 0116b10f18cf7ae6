#include "scene/format_1.h"

#include "base/random.h"

/* Mixes item `index` of each format 1 row of `place` into the hash, in the table's order. */
static uint64_t hash_item(uint64_t hash, Record record, Place place, int index) {
    EACH_ROW(row) {
        if (row->part != record.part || row->place != place || row->format != 1)
            continue;
        const Items items = record_items(record, row);
        hash = random_hash(hash, &(double){items_get(&items, index)}, sizeof(double));
    }
    return hash;
}

uint64_t format_1_hash(const Scene *scene) {
    const Problem *problem = &scene->problem;
    const Frame *frame = &scene->frame;
    const size_t profile = (size_t)problem->domain.n[1] * sizeof(double);
    uint64_t hash = random_hash(0, problem->domain.n, sizeof problem->domain.n);
    hash = hash_item(hash, problem_record(problem), PLACE_SINGLE, 0);
    hash = hash_item(hash, frame_record(frame), PLACE_SINGLE, 0);
    for (int c = 0; c < problem->cell_count; c++)
        hash = hash_item(hash, problem_record(problem), PLACE_CELL, c);
    hash = random_hash(hash, problem->wall.anchor, (size_t)problem->wall.count * sizeof(Vec));
    hash = random_hash(hash, frame->mean_u, profile);
    hash = random_hash(hash, frame->mean_w, profile);
    return random_hash(hash, frame->position, (size_t)problem->site_count * sizeof(Vec));
}

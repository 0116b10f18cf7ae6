#include "scene/compact.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "rbf/harmonics.h"
#include "rbf/resample.h"

void compact_choose(Problem *problem, int most_sites) {
    for (Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        cell->frame_sites =
            most_sites == 0 ? 0
                            : min_int(cell->sites.data,
                                      max_int(most_sites, 2 * harmonics_count(cell->sites.degree)));
}

bool compact_is_thinned(const Problem *problem) {
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        if (cell->frame_sites > 0 && cell->frame_sites < cell->sites.data)
            return true;
    return false;
}

Problem compact_problem(const Problem *problem) {
    Problem thinned = *problem;
    thinned.cells = NEW(Cell, problem->cell_count);

    for (int c = 0; c < problem->cell_count; c++) {
        Cell *cell = &thinned.cells[c];
        *cell = problem->cells[c];
        if (cell->frame_sites > 0) {
            cell->sites.sample =
                (int)((int64_t)cell->sites.sample * cell->frame_sites / cell->sites.data);
            cell->sites.data = cell->frame_sites;
        }
    }
    problem_drop_vacant(&thinned);
    return thinned;
}

void compact_pack(const Problem *problem, const Partition *partition, Frame *frame) {
    for (int c = 0, m = 0, from = 0, to = 0; c < problem->cell_count; c++) {
        const int sites = problem->cells[c].sites.data, kept = problem->cells[c].frame_sites;
        if (!partition_owns(partition, c) || kept == 0)
            continue;
        frame->origin[m] = vec_mean(frame->position + from, sites);
        resample(frame->position + from, sites, frame->offset + to, kept);
        resample(frame->velocity + from, sites, frame->site_velocity + to, kept);
        for (const int end = to + kept; to < end; to++)
            frame->offset[to] = vec_sub(frame->offset[to], frame->origin[m]);
        from += sites;
        m++;
    }
}

void compact_unpack(const Problem *problem, const Partition *partition, Frame *frame) {
    for (int c = 0, m = 0, i = 0; c < problem->cell_count; c++) {
        if (!partition_owns(partition, c))
            continue;
        for (const int end = i + problem->cells[c].frame_sites; i < end; i++) {
            frame->position[i] = vec_add(frame->origin[m], frame->offset[i]);
            frame->velocity[i] = frame->site_velocity[i];
        }
        m++;
    }
}

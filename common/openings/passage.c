#include "openings/passage.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

/* A block's least speed, as a fraction of the blood's mean speed, so that no cell stays in it. */
static const double LEAST_BLOCK_SPEED = 0.5;

static bool is_passing(const LocalCell *local, const Opening *opening, double h) {
    if (vec_distance(local->position[0], opening->centre) > opening->reach + FARTHEST_BEYOND)
        return false;
    for (int i = 0; i < local->cell->sites.data; i++) {
        const double depth = opening_depth(opening, local->position[i]);
        if (depth < COUPLED_DEPTH * h && depth > -PASSING_BEYOND * h &&
            opening_faces(opening, local->position[i], h))
            return true;
    }
    return false;
}

void passage_find(const Cells *cells) {
    const Problem *problem = cells->problem;
    for (int m = 0; m < cells->count && problem->opening_count > 0; m++) {
        const LocalCell *local = &cells->locals[m];
        cells->passages[m].opening = NULL;
        for (int k = 0; k < problem->opening_count && local->cell->motion != MOTION_FIXED; k++)
            if (is_passing(local, &problem->openings[k], problem->domain.spacing))
                cells->passages[m].opening = &problem->openings[k];
    }
}

typedef struct {
    double weight, speed;
} WeightedSum;

static void sum_speeds(const Cells *cells, WeightedSum *sums) {
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const Opening *opening = cells->passages[local->index].opening;
        for (int i = 0; opening && i < local->cell->sites.data; i++) {
            const double w =
                opening_coupling(opening, local->position[i], cells->problem->domain.spacing);
            WeightedSum *sum = &sums[opening - cells->problem->openings];
            sum->weight += w * (1 - w);
            sum->speed += w * (1 - w) * vec_dot(local->velocity[i], opening->normal);
        }
    }
    ranks_sum(&sums->weight, 2 * cells->problem->opening_count);
}

static double block_speed(const Opening *opening, double inflow, WeightedSum sum) {
    if (opening->feed_count > 0)
        return passage_feed_speed(opening, inflow);
    const double mean = inflow / opening->area,
                 found = sum.weight > 0 ? sum.speed / sum.weight : mean;
    return found * mean < LEAST_BLOCK_SPEED * square(mean) ? LEAST_BLOCK_SPEED * mean : found;
}

void passage_carry(const Cells *cells, const double *inflows) {
    const Problem *problem = cells->problem;
    if (problem->opening_count == 0 || problem->cell_count == 0)
        return;
    WeightedSum sums[MOST_OPENINGS];
    CLEAR(sums, problem->opening_count);
    sum_speeds(cells, sums);
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        Passage *passage = &cells->passages[local->index];
        if (!passage->opening)
            continue;
        const ptrdiff_t k = passage->opening - problem->openings;
        passage->velocity =
            vec_scale(block_speed(passage->opening, inflows[k], sums[k]), passage->opening->normal);
        for (int i = 0; i < local->cell->sites.data; i++)
            local->velocity[i] =
                vec_step(passage->velocity, cells_coupling(cells, local->index, local->position[i]),
                         vec_sub(local->velocity[i], passage->velocity));
    }
}

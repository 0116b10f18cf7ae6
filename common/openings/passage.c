#include "openings/passage.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

/* Over the blood's mean speed: a block's least speed, so that no cell stays in it. */
static const double SLOWEST = 0.5;

static bool is_passing(const Member *member, const Opening *opening, double h) {
    if (vec_distance(member->position[0], opening->centre) > opening->reach + FARTHEST_BEYOND)
        return false;
    for (int i = 0; i < member->cell->sites.data; i++) {
        const double depth = opening_depth(opening, member->position[i]);
        if (depth < COUPLED_DEPTH * h && depth > -PASSING_BEYOND * h &&
            opening_faces(opening, member->position[i], h))
            return true;
    }
    return false;
}

void passage_find(const Cells *cells) {
    const Problem *problem = cells->problem;
    for (int m = 0; m < cells->count && problem->opening_count > 0; m++) {
        const Member *member = &cells->members[m];
        cells->passages[m].opening = NULL;
        for (int k = 0; k < problem->opening_count && member->cell->motion != MOTION_FIXED; k++)
            if (is_passing(member, &problem->openings[k], problem->domain.spacing))
                cells->passages[m].opening = &problem->openings[k];
    }
}

typedef struct {
    double weight, speed;
} Sum;

static void sum_speeds(const Cells *cells, Sum *sums) {
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const Opening *opening = cells->passages[member->index].opening;
        for (int i = 0; opening && i < member->cell->sites.data; i++) {
            const double w =
                opening_coupling(opening, member->position[i], cells->problem->domain.spacing);
            Sum *sum = &sums[opening - cells->problem->openings];
            sum->weight += w * (1 - w);
            sum->speed += w * (1 - w) * vec_dot(member->velocity[i], opening->normal);
        }
    }
    ranks_sum(&sums->weight, 2 * cells->problem->opening_count);
}

static double block_speed(const Opening *opening, double inflow, Sum sum) {
    if (opening->feed_count > 0)
        return passage_feed_speed(opening, inflow);
    const double mean = inflow / opening->area,
                 found = sum.weight > 0 ? sum.speed / sum.weight : mean;
    return found * mean < SLOWEST * square(mean) ? SLOWEST * mean : found;
}

void passage_carry(const Cells *cells, const double *inflows) {
    const Problem *problem = cells->problem;
    if (problem->opening_count == 0 || problem->cell_count == 0)
        return;
    Sum sums[MOST_OPENINGS];
    CLEAR(sums, problem->opening_count);
    sum_speeds(cells, sums);
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        Passage *passage = &cells->passages[member->index];
        if (!passage->opening)
            continue;
        const ptrdiff_t k = passage->opening - problem->openings;
        passage->velocity =
            vec_scale(block_speed(passage->opening, inflows[k], sums[k]), passage->opening->normal);
        for (int i = 0; i < member->cell->sites.data; i++)
            member->velocity[i] = vec_step(
                passage->velocity, cells_coupling(cells, member->index, member->position[i]),
                vec_sub(member->velocity[i], passage->velocity));
    }
}

#include "scene/slots.h"

#include <string.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "scene/table.h"

/* Seats for each cell that is expected or present; and more, for their scatter. */
static const double FOR_EXPECTED = 1.25, FOR_SCATTER = 3, SPARE = 2;

static bool are_alike(const Cell *a, const Cell *b) {
    EACH_ROW(row)
        if (row->part == PART_PROBLEM && row->place == PLACE_CELL && !row->only_compact &&
            memcmp((const char *)a + row->offset, (const char *)b + row->offset,
                   row_item_size(row)) != 0)
            return false;
    return a->stress_free == b->stress_free && text_equal(a->label, b->label);
}

int slots_find_vacant(const Problem *problem, const Cell *cell) {
    for (int c = 0; c < problem->cell_count; c++)
        if (problem->cells[c].identity == VACANT && are_alike(&problem->cells[c], cell))
            return c;
    return -1;
}

/* As many as the richest inlet would put in the vessel, and in its openings. */
static double expected_like(const Problem *problem, const Cell *model) {
    double volume = problem_blood_volume(problem), richest = 0;
    const Cell *cell = problem->feed.cells;
    for (const Opening *o = problem->openings; o < problem->openings + problem->opening_count;
         o++) {
        double density = 0;
        for (int j = 0; j < o->feed_count; j++, cell++)
            density += are_alike(cell, model) *
                       (cell->kind == KIND_RBC ? o->rbc_share : o->other_share) * o->feed_ratio /
                       (o->feed_length * o->area);
        richest = fmax(richest, density);
        volume += 2 * model->radius * o->area;
    }
    return richest * volume;
}

static void provide_like(Problem *problem, const Cell *model) {
    int slots = 0, present = 0;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        if (are_alike(cell, model)) {
            slots++;
            present += cell->identity != VACANT;
        }
    const double likely = fmax(expected_like(problem, model), present),
                 lacking = ceil(FOR_EXPECTED * likely + FOR_SCATTER * sqrt(likely) + SPARE) - slots;
    REQUIRE(problem->cell_count + lacking <= MOST_CELLS &&
                problem->site_count + lacking * model->sites.data <= MOST_SITES,
            "the inlets would bring more than the limit of %d cells, or of %d data sites",
            MOST_CELLS, MOST_SITES);
    int64_t room = problem->cell_count;
    for (int added = 0; added < lacking; added++) {
        RESERVE(problem->cells, room, problem->cell_count + 1);
        Cell *slot = &problem->cells[problem->cell_count++];
        *slot = *model;
        slot->identity = VACANT;
        slot->first_site = problem->site_count;
        problem->site_count += slot->sites.data;
    }
}

void slots_provide(Problem *problem) {
    const Cell *cells = problem->feed.cells;
    for (int j = 0; j < problem->feed.count; j++) {
        int first = 0;
        while (!are_alike(&cells[first], &cells[j]))
            first++;
        if (first == j)
            provide_like(problem, &cells[j]);
    }
}

#include "scene/slots.h"

#include <string.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "scene/table.h"

/* For n cells expected or present, there are SLOTS_PER_CELL n + SCATTER_SIGMAS sqrt(n) +
 * SPARE_SLOTS slots. The square root allows for the scatter of n. */
static const double SLOTS_PER_CELL = 1.25, SCATTER_SIGMAS = 3, SPARE_SLOTS = 2;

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

/* Estimates how many cells like `model` the vessel and its openings would hold, at the highest
 * number density of any inlet. */
static double expected_count(const Problem *problem, const Cell *model) {
    double volume = problem_blood_volume(problem), highest_density = 0;
    const Cell *cell = problem->feed.cells;
    for (const Opening *o = problem->openings; o < problem->openings + problem->opening_count;
         o++) {
        double density = 0;
        for (int j = 0; j < o->feed_count; j++, cell++)
            density += are_alike(cell, model) *
                       (cell->kind == KIND_RBC ? o->rbc_fraction : o->other_fraction) *
                       o->feed_ratio / (o->feed_length * o->area);
        highest_density = fmax(highest_density, density);
        volume += 2 * model->radius * o->area;
    }
    return highest_density * volume;
}

static void add_slots_for(Problem *problem, const Cell *model) {
    int slots = 0, present = 0;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        if (are_alike(cell, model)) {
            slots++;
            present += cell->identity != VACANT;
        }
    const double likely = fmax(expected_count(problem, model), present),
                 lacking =
                     ceil(SLOTS_PER_CELL * likely + SCATTER_SIGMAS * sqrt(likely) + SPARE_SLOTS) -
                     slots;
    REQUIRE(problem->cell_count + lacking <= MOST_CELLS &&
                problem->site_count + lacking * model->sites.data <= MOST_SITES,
            "the inlets would bring more than the limit of %d cells, or of %d data sites",
            MOST_CELLS, MOST_SITES);
    int64_t capacity = problem->cell_count;
    for (int added = 0; added < lacking; added++) {
        RESERVE(problem->cells, capacity, problem->cell_count + 1);
        Cell *slot = &problem->cells[problem->cell_count++];
        *slot = *model;
        slot->solutes = problem->solute_count;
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
            add_slots_for(problem, &cells[j]);
    }
}

#include "setup/selection.h"

#include <ctype.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"

const Option SELECTION_OPTIONS[] = {
    {"--cell", OPTION_TEXT, "N,N...", "the cells with these numbers, from 0; 3-7 is a range"},
    {"--kind", OPTION_CHOICE, CHOICES_OF(KIND_LIST), "the cells of this kind"},
    {"--label", OPTION_TEXT, "NAME", "the cells with this label"},
    {"--share", OPTION_QUANTITY, "N", "this share of those cells, taken at random, such as 10%",
     DIM_NUMBER, SIGN_POSITIVE, .usual = "all"},
    {"--seed", OPTION_INTEGER, "N", "the seed of that choice", .most = INT64_MAX, .usual = "1"},
    {0},
};

bool selection_is_given(const Args *args) {
    REQUIRE(args_given(args, "--share") || !args_given(args, "--seed"), "--seed is for --share");
    return args_given(args, "--cell") || args_given(args, "--kind") ||
           args_given(args, "--label") || args_given(args, "--share");
}

static int parse_number(const char **next, const char *list) {
    *next += strspn(*next, " ");
    REQUIRE(isdigit((unsigned char)**next), "--cell '%s' is not a list of numbers, such as 0,3,5-7",
            list);
    char *end = NULL;
    const long number = strtol(*next, &end, 10);
    *next = end + strspn(end, " \r");
    return number < INT32_MAX ? (int)number : INT32_MAX;
}

/* In an open vessel, a range selects those of its cells that are still present. */
static void mark_range(const Problem *problem, int first, int last, bool *chosen) {
    REQUIRE(problem->domain.is_open || last < problem->cell_count,
            "--cell %d names no cell: there are %d, numbered from 0", last, problem->cell_count);
    bool any = false;
    for (int c = 0; c < problem->cell_count; c++)
        if (problem->cells[c].identity >= first && problem->cells[c].identity <= last)
            any = chosen[c] = true;
    REQUIRE(any, "--cell %d names no cell that is in the vessel now; ib-analyze cells lists them",
            first);
}

static void mark_listed(const char *list, const Problem *problem, bool *chosen) {
    for (const char *next = list;; next++) {
        const int first = parse_number(&next, list);
        const bool is_range = *next == '-';
        next += is_range;
        const int last = is_range ? parse_number(&next, list) : first;
        REQUIRE(first <= last && (*next == ',' || !*next),
                "--cell '%s' is not a list of numbers, such as 0,3,5-7", list);
        mark_range(problem, first, last, chosen);
        if (!*next)
            return;
    }
}

/* Keeps a random fraction --share of the `count` chosen cells, with every subset of that size
 * equally likely. Returns how many are kept. */
static int keep_random_fraction(const Args *args, bool *chosen, int count) {
    const double fraction = args_quantity(args, "--share");
    REQUIRE(fraction <= 1, "--share %g is above 1; it is a fraction, or a percentage with %%",
            fraction);
    const int kept = (int)lround(fraction * count);
    REQUIRE(kept > 0 || count == 0, "--share %g of %d cells is less than half a cell", fraction,
            count);
    Random random =
        random_start(args_given(args, "--seed") ? args_integer(args, "--seed") : 1, "share");
    for (int left = count, wanted = kept; left > 0; chosen++)
        if (*chosen)
            wanted -= *chosen = random_index(&random, left--) < wanted;
    note("chose %d of %d cells", kept, count);
    return kept;
}

static bool matches_kind_and_label(const Cell *cell, const Args *args) {
    const char *label = args_text(args, "--label");
    return (!label || text_equal(label, cell->label)) &&
           (!args_given(args, "--kind") || cell->kind == args_choice(args, "--kind"));
}

bool selection_includes_feed_cell(const Cell *cell, const Args *args) {
    return !args_given(args, "--cell") && !args_given(args, "--share") &&
           matches_kind_and_label(cell, args);
}

bool *selection_of_cells(const Problem *problem, const Args *args, int *count) {
    const char *list = args_text(args, "--cell");
    bool *chosen = NEW(bool, problem->cell_count);
    if (list)
        mark_listed(list, problem, chosen);
    *count = 0;
    for (int c = 0; c < problem->cell_count; c++)
        *count += chosen[c] =
            (!list || chosen[c]) && matches_kind_and_label(&problem->cells[c], args);
    if (args_given(args, "--share"))
        *count = keep_random_fraction(args, chosen, *count);
    return chosen;
}

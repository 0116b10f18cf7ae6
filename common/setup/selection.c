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

static int take_number(const char **next, const char *list, int cells) {
    *next += strspn(*next, " ");
    REQUIRE(isdigit((unsigned char)**next), "--cell '%s' is not a list of numbers, such as 0,3,5-7",
            list);
    char *end = NULL;
    const long number = strtol(*next, &end, 10);
    REQUIRE(number < cells, "--cell %.*s names no cell: there are %d, numbered from 0",
            (int)(end - *next), *next, cells);
    *next = end + strspn(end, " \r");
    return (int)number;
}

static void mark_listed(const char *list, int cells, bool *chosen) {
    for (const char *next = list;; next++) {
        const int first = take_number(&next, list, cells);
        const bool is_range = *next == '-';
        next += is_range;
        const int last = is_range ? take_number(&next, list, cells) : first;
        REQUIRE(first <= last && (*next == ',' || !*next),
                "--cell '%s' is not a list of numbers, such as 0,3,5-7", list);
        for (int c = first; c <= last; c++)
            chosen[c] = true;
        if (!*next)
            return;
    }
}

/* Each is kept with the chance that leaves every set of that size as likely. Returns how many. */
static int keep_share(const Args *args, bool *chosen, int count) {
    const double share = args_quantity(args, "--share");
    REQUIRE(share <= 1, "--share %g is above 1; it is a fraction, or a percentage with %%", share);
    const int kept = (int)lround(share * count);
    REQUIRE(kept > 0 || count == 0, "--share %g of %d cells is less than half a cell", share,
            count);
    Random random =
        random_start(args_given(args, "--seed") ? args_integer(args, "--seed") : 1, "share");
    for (int left = count, wanted = kept; left > 0; chosen++)
        if (*chosen)
            wanted -= *chosen = random_index(&random, left--) < wanted;
    note("chose %d of %d cells", kept, count);
    return kept;
}

bool *selection_of_cells(const Problem *problem, const Args *args, int *count) {
    const char *list = args_text(args, "--cell"), *label = args_text(args, "--label");
    bool *chosen = NEW(bool, problem->cell_count);
    if (list)
        mark_listed(list, problem->cell_count, chosen);
    *count = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        const Cell *cell = &problem->cells[c];
        *count += chosen[c] =
            (!list || chosen[c]) && (!label || text_equal(label, cell->label)) &&
            (!args_given(args, "--kind") || cell->kind == args_choice(args, "--kind"));
    }
    if (args_given(args, "--share"))
        *count = keep_share(args, chosen, *count);
    return chosen;
}

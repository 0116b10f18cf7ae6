#include "setup/solute.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "scene/record.h"
#include <strings.h>

#define DIFFUSIVITY_OPTION(name, help, usual_)                                                     \
    {                                                                                              \
        name, OPTION_QUANTITY, "Q", help, DIM_DIFFUSIVITY, SIGN_NOT_NEGATIVE, .limit = "1e5um2/s", \
                                                                              .usual = (usual_)    \
    }
#define PERMEABILITY_OPTION(name, help)                                                            \
    {                                                                                              \
        name, OPTION_QUANTITY, "Q", help, DIM_SPEED, SIGN_NOT_NEGATIVE,                            \
            .limit = "10m/s", .usual = "0; oxygen 1m/s, which is no barrier", .example = "10um/s"  \
    }
#define PARTITION_OPTION(name, help, usual_)                                                       \
    {                                                                                              \
        name, OPTION_QUANTITY, "N", help, DIM_NUMBER, SIGN_POSITIVE, .limit = "1e4",               \
                                                                     .usual = (usual_)             \
    }

const Option SOLUTE_OPTIONS[] = {
    DIFFUSIVITY_OPTION("--diffusivity", "in plasma", "oxygen 2180um2/s; others need it"),
    CONCENTRATION_OPTION("--initial", "in plasma at the start", .usual = "0"),
    CONCENTRATION_OPTION("--inside", "in the cells at the start, and in later ones", .usual = "0"),
    DIFFUSIVITY_OPTION("--inside-diffusivity", "in cells", "that in plasma; oxygen 950um2/s"),
    PERMEABILITY_OPTION("--permeability", "of the cells' membranes"),
    PARTITION_OPTION("--partition",
                     "the concentration in cells over that in plasma, at equilibrium",
                     "1; oxygen 1.2"),
    CONCENTRATION_OPTION("--tissue", "behind the immersed wall at the start", .usual = "0"),
    DIFFUSIVITY_OPTION("--tissue-diffusivity", "behind that wall",
                       "that in plasma; oxygen 2410um2/s"),
    PERMEABILITY_OPTION("--wall-permeability", "of that wall"),
    PARTITION_OPTION("--wall-partition",
                     "the concentration behind it over that in plasma, at equilibrium",
                     "1; oxygen 1.38"),
    {"--decay", OPTION_QUANTITY, "Q", "the rate of first-order decay, everywhere", DIM_RATE,
     SIGN_NOT_NEGATIVE, .limit = "1e6/s", .usual = "0", .example = "2/s"},
    {"--tension", OPTION_QUANTITY, "Q",
     "oxygen's tension at the start, everywhere, and at the inlets", DIM_STRESS, SIGN_NOT_NEGATIVE,
     .limit = "1e4mmHg", .usual = "90mmHg", .example = "40mmHg"},
    {"--p50", OPTION_QUANTITY, "Q", "the tension that saturates half of the haem", DIM_STRESS,
     SIGN_POSITIVE, .limit = "1e3mmHg", .usual = "27mmHg", .example = "47.9mmHg"},
    {"--hill", OPTION_QUANTITY, "N", "Hill's exponent, from 1 to 8", DIM_NUMBER, SIGN_POSITIVE,
     .limit = "8", .usual = "2.64"},
    {"--heme", OPTION_QUANTITY, "C", "the haem in a red cell", DIM_MOLARITY, SIGN_NOT_NEGATIVE,
     .limit = "1M", .usual = "20.3mM", .example = "20mM"},
    {"--consumption", OPTION_QUANTITY, "Q",
     "the oxygen that tissue uses, in ml of gas for each ml, or in uM/s", DIM_RATE,
     SIGN_NOT_NEGATIVE, .or_dimension = DIM_MOLARITY_RATE, .limit = "10ml/ml/s",
     .usual = "2e-3ml/ml/s", .example = "1e-3ml/ml/s"},
    {0},
};

/* The figures of Lücker, Weber and Jenny, with a person's P50. The solubilities are 2.82e-5
 * ml/ml/mmHg in plasma, 3.38e-5 in red cells and 3.89e-5 in tissue. */
static const Solute OXYGEN_DEFAULTS = {OXYGEN,
                                       .diffusivity = {2180e-6, 950e-6, 2410e-6},
                                       .permeability = {0, 1, 1},
                                       .partition = {1, 3.38 / 2.82, 3.89 / 2.82},
                                       .heme = 20.3,
                                       .p50 = 27 * OXYGEN_PER_MMHG,
                                       .hill = 2.64,
                                       .consumption = 2e-9 * GAS_DENSITY};
static const double USUAL_TENSION = 90 * OXYGEN_PER_MMHG;

static const struct {
    const char *initial, *diffusivity, *permeability, *partition;
} NAMES[PHASES] = {{"--initial", "--diffusivity"},
                   {"--inside", "--inside-diffusivity", "--permeability", "--partition"},
                   {"--tissue", "--tissue-diffusivity", "--wall-permeability", "--wall-partition"}};

double solute_concentration(const Solute *solute, Phase phase, const Args *args, const char *name,
                            double otherwise) {
    if (!args_given(args, name))
        return otherwise;
    if (!units_are_of(args_text(args, name), DIM_STRESS))
        return args_quantity(args, name);
    REQUIRE(solute_is_oxygen(solute),
            "%s '%s' is a tension, which only oxygen has; give a concentration, such as 2uM", name,
            args_text(args, name));
    const double tension = IN_MMHG * args_quantity(args, name);
    REQUIRE(tension <= 1e4, "%s '%s' is above the limit of 1e4mmHg", name, args_text(args, name));
    return tension * OXYGEN_PER_MMHG * solute_partition(solute, phase);
}

static Solute new_solute(const Args *args) {
    if (text_equal(args->subject, OXYGEN))
        return OXYGEN_DEFAULTS;
    REQUIRE(strcasecmp(args->subject, OXYGEN) != 0,
            "'%s' would have no haemoglobin; the name is oxygen, in small letters", args->subject);
    REQUIRE(args_given(args, "--diffusivity"),
            "the new solute '%s' needs a --diffusivity, such as 250um2/s", args->subject);
    const double diffusivity = args_quantity(args, "--diffusivity");
    Solute solute = {.diffusivity = {diffusivity, diffusivity, diffusivity},
                     .partition = {1, 1, 1}};
    COPY(solute.name, args->subject, strlen(args->subject) + 1);
    return solute;
}

static void read_oxygen(Solute *solute, const Args *args) {
    static const char *const OWN[] = {"--tension", "--p50", "--hill", "--heme", "--consumption"};
    for (int k = 0; k < LENGTH(OWN); k++)
        REQUIRE(solute_is_oxygen(solute) || !args_given(args, OWN[k]),
                "%s is for the solute oxygen, not for '%s'", OWN[k], solute->name);
    if (!solute_is_oxygen(solute))
        return;
    REQUIRE(!args_given(args, "--decay"),
            "oxygen does not --decay; tissue uses it at --consumption");
    solute->p50 = solute_concentration(solute, PHASE_PLASMA, args, "--p50", solute->p50);
    solute->hill = args_quantity_or(args, "--hill", solute->hill);
    solute->heme = args_quantity_or(args, "--heme", solute->heme);
    REQUIRE(solute->hill >= 1, "--hill %g is below the limit of 1", solute->hill);
    REQUIRE(solute->p50 >= 0.01 * OXYGEN_PER_MMHG, "--p50 '%s' is below the limit of 0.01mmHg",
            args_text(args, "--p50"));
    if (args_given(args, "--consumption"))
        solute->consumption =
            args_quantity(args, "--consumption") *
            (units_are_of(args_text(args, "--consumption"), DIM_MOLARITY_RATE) ? 1 : GAS_DENSITY);
}

/* Returns whether an option gives a value to start from. */
static bool read_solute(Solute *solute, const Args *args, bool is_new) {
    read_oxygen(solute, args);
    const double tension =
        solute_concentration(solute, PHASE_PLASMA, args, "--tension",
                             is_new && solute_is_oxygen(solute) ? USUAL_TENSION : NAN);
    bool starts = !isnan(tension);
    for (Phase p = 0; p < PHASES; p++) {
        solute->diffusivity[p] =
            args_quantity_or(args, NAMES[p].diffusivity, solute->diffusivity[p]);
        if (p != PHASE_PLASMA) {
            solute->permeability[p] =
                args_quantity_or(args, NAMES[p].permeability, solute->permeability[p]);
            solute->partition[p] = args_quantity_or(args, NAMES[p].partition, solute->partition[p]);
            REQUIRE(solute->partition[p] >= 1e-4, "%s %g is below the limit of 1e-4",
                    NAMES[p].partition, solute->partition[p]);
            if (args_given(args, NAMES[p].partition) && solute->permeability[p] == 0)
                note("%s does nothing without a %s", NAMES[p].partition, NAMES[p].permeability);
        }
        solute->initial[p] = solute_concentration(
            solute, p, args, NAMES[p].initial,
            isnan(tension) ? solute->initial[p] : tension * solute_partition(solute, p));
        starts |= args_given(args, NAMES[p].initial);
    }
    solute->decay = args_quantity_or(args, "--decay", solute->decay);
    return starts;
}

static void append(Scene *scene, Solute solute) {
    Problem *problem = &scene->problem;
    REQUIRE(problem->solute_count < MOST_SOLUTES, "the scene has the limit of %d solutes",
            MOST_SOLUTES);
    int64_t capacity = problem->solute_count;
    RESERVE(problem->solutes, capacity, capacity + 1);
    problem->solutes[problem->solute_count++] = solute;
    scene_fit(scene);
    Cell *before = NEW(Cell, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++) {
        before[c] = problem->cells[c];
        problem->cells[c].solutes++;
    }
    scene_regroup(scene, before);
    free(before);
}

/* The next run starts the solute from its initial values, and its totals from 0. */
static void start_anew(const Scene *scene, int s) {
    const Problem *problem = &scene->problem;
    const Frame *frame = &scene->frame;
    EACH_ROW(row) {
        Items items = record_items(frame_record(frame), row);
        if (row->place != PLACE_SOLUTE || items.count == 0)
            continue;
        items.count = s + 1;
        items_reset(&items, s);
    }

    for (int c = 0; c < problem->cell_count; c++) {
        frame->cell_mean[c * problem->solute_count + s] = NAN;
        frame->saturation[c] = solute_is_oxygen(&problem->solutes[s]) ? NAN : frame->saturation[c];
    }
}

void solute_set(Scene *scene, const Args *args) {
    Problem *problem = &scene->problem;
    solute_check_name(args->subject, "the solute's name");
    const int s = problem_find_solute(problem, args->subject);
    Solute solute = s == NO_SOLUTE ? new_solute(args) : problem->solutes[s];
    const bool starts = read_solute(&solute, args, s == NO_SOLUTE);
    if (s == NO_SOLUTE)
        append(scene, solute);
    else
        problem->solutes[s] = solute;
    if (s != NO_SOLUTE && starts && !isnan(scene->frame.plasma_mean[s])) {
        note("%s starts anew, from its initial values", solute.name);
        start_anew(scene, s);
    }
    problem_check(problem, "the solute");
}

#include "setup/activation.h"

#include "base/fail.h"
#include "base/memory.h"
#include "scene/record.h"
#include "setup/injury.h"

const Option ACTIVATION_OPTIONS[] = {
    {"--agonist", OPTION_TEXT, "NAME", "the solute that activates platelets, and that they release",
     .usual = "none"},
    {"--threshold", OPTION_QUANTITY, "C", "its concentration at half of the rate", DIM_MOLARITY,
     SIGN_NOT_NEGATIVE, .limit = "100M", .usual = "2uM"},
    {"--rate", OPTION_QUANTITY, "Q", "the rate at which plenty of it activates", DIM_RATE,
     SIGN_NOT_NEGATIVE, .limit = "1e6/s", .usual = "0.34/s", .example = "10/s"},
    {"--release", OPTION_QUANTITY, "Q", "how much of it an active platelet releases", DIM_AMOUNT,
     SIGN_NOT_NEGATIVE, .limit = "1e-12mol", .usual = "2e-17mol"},
    {"--release-time", OPTION_QUANTITY, "T", "the time constant of that release", DIM_TIME,
     SIGN_POSITIVE, .limit = "1d", .usual = "3s", .example = "1s"},
    {"--shear-threshold", OPTION_QUANTITY, "Q",
     "the shear stress, or rate, above which shear activates; 0 is never", DIM_STRESS,
     SIGN_NOT_NEGATIVE, .or_dimension = DIM_RATE, .limit = "1e6Pa",
     .usual = "never, or with --shear-time 10Pa", .example = "10Pa"},
    {"--shear-time", OPTION_QUANTITY, "T",
     "how long that takes at the threshold; it is quicker in proportion above it", DIM_TIME,
     SIGN_POSITIVE, .limit = "1d", .usual = "0.35s", .example = "0.1s"},
    {"--bound-rate", OPTION_QUANTITY, "Q",
     "the rate at which a platelet activates while it holds a wall", DIM_RATE, SIGN_NOT_NEGATIVE,
     .limit = "1e6/s", .usual = "10/s", .example = "1/s"},
    {"--shear-gain", OPTION_QUANTITY, "N",
     "the factor by which GPIb's on-rates rise from 3,000 to 8,000/s; 1 turns that off", DIM_NUMBER,
     SIGN_POSITIVE, .limit = "1e4", .usual = "20"},
    {"--site-density", OPTION_QUANTITY, "Q",
     "the receptors for the firm bond on each area of a platelet", DIM_SURFACE_DENSITY,
     SIGN_NOT_NEGATIVE, .limit = "1e6/um2", .usual = "10/um2"},
    {"--on-rate", OPTION_QUANTITY, "Q",
     "the rate at which an active one binds, while it is within reach", DIM_RATE, SIGN_NOT_NEGATIVE,
     .limit = "1e6/s", .usual = "100/s", .example = "10/s"},
    {"--off-rate", OPTION_QUANTITY, "Q", "the rate at which a firm bond breaks with no load",
     DIM_RATE, SIGN_NOT_NEGATIVE, .limit = "1e6/s", .usual = "0.6/s", .example = "2.4/s"},
    {"--bond-compliance", OPTION_QUANTITY, "L", "x in Bell's law for it", DIM_LENGTH,
     SIGN_NOT_NEGATIVE, .limit = "0.1um", .usual = "0.018nm"},
    {"--bond-reach", OPTION_QUANTITY, "L", "the gap within which it forms", DIM_LENGTH,
     SIGN_POSITIVE, .limit = "3um", .usual = "that of the platelets' newest injury, or 128nm"},
    {0},
};

/* The agonist's figures are ADP's in clotFoam, after Leiderman and Fogelson. The threshold times
 * the time is Hellums's dose of 3.5 Pa s. The off-rate is that of integrin's stronger bond to
 * fibrinogen. cell-gen(1) tells which of the rest are not measured. */
static const Activation DEFAULTS = {NO_SOLUTE,
                                    .threshold = 2e-3,
                                    .rate = 0.34e-6,
                                    .release = 20,
                                    .release_time = 3e6,
                                    .shear_time = 0.35e6,
                                    .bound_rate = 10e-6,
                                    .shear_gain = 20,
                                    .firm = {.binds = 1 << KIND_PLATELET,
                                             .density = 10,
                                             .on_rate = 1e-4,
                                             .off_rate = 0.6e-6,
                                             .compliance = 1.8e-5}};
static const double USUAL_SHEAR_THRESHOLD = 10e-3;

static void read_agonist(const Problem *problem, Activation *self, const Args *args) {
    static const char *const NEED_AGONIST[] = {"--threshold", "--rate", "--release",
                                               "--release-time"};
    if (args_given(args, "--agonist"))
        self->agonist = problem_require_solute(problem, args_text(args, "--agonist"));
    for (int k = 0; k < LENGTH(NEED_AGONIST); k++)
        REQUIRE(self->agonist != NO_SOLUTE || !args_given(args, NEED_AGONIST[k]),
                "%s needs an --agonist", NEED_AGONIST[k]);
    self->threshold = args_quantity_or(args, "--threshold", self->threshold);
    self->rate = args_quantity_or(args, "--rate", self->rate);
    self->release = args_quantity_or(args, "--release", self->release);
    self->release_time = args_quantity_or(args, "--release-time", self->release_time);
}

static void read_shear(const Problem *problem, Activation *self, const Args *args) {
    if (args_given(args, "--shear-threshold"))
        self->shear_threshold = args_quantity(args, "--shear-threshold") *
                                (units_are_of(args_text(args, "--shear-threshold"), DIM_RATE)
                                     ? problem->domain.viscosity
                                     : 1);
    else if (args_given(args, "--shear-time") && self->shear_threshold == 0)
        self->shear_threshold = USUAL_SHEAR_THRESHOLD;
    self->shear_time = args_quantity_or(args, "--shear-time", self->shear_time);
    self->shear_gain = args_quantity_or(args, "--shear-gain", self->shear_gain);
    REQUIRE(self->shear_gain >= 1, "--shear-gain %g is below the limit of 1", self->shear_gain);
}

void activation_set(Scene *scene, const Args *args) {
    Problem *problem = &scene->problem;
    Activation *self = &problem->activation;
    *self = problem->activates ? *self : DEFAULTS;
    problem->activates = true;
    read_agonist(problem, self, args);
    read_shear(problem, self, args);
    self->bound_rate = args_quantity_or(args, "--bound-rate", self->bound_rate);
    self->firm.density = args_quantity_or(args, "--site-density", self->firm.density);
    self->firm.on_rate = args_quantity_or(args, "--on-rate", self->firm.on_rate);
    self->firm.off_rate = args_quantity_or(args, "--off-rate", self->firm.off_rate);
    self->firm.compliance = args_quantity_or(args, "--bond-compliance", self->firm.compliance);
    self->firm_reach = args_quantity_or(args, "--bond-reach", self->firm_reach);
    activation_follow_injuries(problem);
    scene_fit(scene);
    problem_check(problem, "the activation");
}

void activation_follow_injuries(Problem *problem) {
    const int newest = problem_platelet_injury(problem);
    const Injury like = newest == NO_INJURY ? injury_usual(BOND_GPIB) : problem->injuries[newest];
    Injury *firm = &problem->activation.firm;
    firm->stiffness = like.stiffness;
    firm->reach = problem->activation.firm_reach > 0 ? problem->activation.firm_reach
                                                     : fmax(like.reach, like.length);
    firm->length = fmin(like.length, firm->reach);
}

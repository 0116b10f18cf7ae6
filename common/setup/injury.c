#include "setup/injury.h"

#include "base/fail.h"
#include "base/memory.h"
#include "gaps/boundaries.h"
#include "scene/record.h"

const Option INJURY_OPTIONS[] = {
    {"--at", OPTION_VECTOR, "X,Y,Z", "injure the walls within a ball around this point",
     DIM_LENGTH},
    {"--radius", OPTION_QUANTITY, "R", "the radius of that ball", DIM_LENGTH, SIGN_POSITIVE,
     .example = "4um"},
    {"--everywhere", OPTION_FLAG, NULL,
     "or injure every wall, except the top one over an endothelium"},
    {"--bond", OPTION_CHOICE, BOND_CHOICES,
     "the defaults of the rest: platelets' GPIb on von Willebrand factor, or white cells on "
     "E-selectin",
     .fallback = "gpib"},
    {"--binds", OPTION_SET, "KIND,KIND...", "the kinds of cell that have receptors for it",
     .usual = "gpib platelet, selectin wbc", .members = CHOICES_OF(KIND_LIST)},
    {"--site-density", OPTION_QUANTITY, "Q", "the receptors on each area of a cell that binds",
     DIM_SURFACE_DENSITY, SIGN_NOT_NEGATIVE, .usual = "2/um2"},
    {"--on-rate", OPTION_QUANTITY, "Q", "the rate at which each binds, while it is within reach",
     DIM_RATE, SIGN_NOT_NEGATIVE, .usual = "100/s", .example = "10/s"},
    {"--capture-rate", OPTION_QUANTITY, "Q",
     "that rate between a platelet and one that is already bound", DIM_RATE, SIGN_NOT_NEGATIVE,
     .usual = "the on-rate", .example = "10/s"},
    {"--off-rate", OPTION_QUANTITY, "Q", "the rate at which a bond breaks with no load", DIM_RATE,
     SIGN_NOT_NEGATIVE, .usual = "gpib 3.45/s, selectin 2.6/s", .example = "5/s"},
    {"--bond-compliance", OPTION_QUANTITY, "L",
     "x in Bell's law: a force F multiplies that rate by exp(x F / kT)", DIM_LENGTH,
     SIGN_NOT_NEGATIVE, .usual = "0.018nm", .example = "0.7nm"},
    {"--catch-rate", OPTION_QUANTITY, "Q",
     "make it a catch bond: a second rate of breaking, which a load lowers", DIM_RATE,
     SIGN_NOT_NEGATIVE, .usual = "none", .example = "120/s"},
    {"--catch-compliance", OPTION_QUANTITY, "L",
     "x for that rate, which F multiplies by exp(-x F / kT)", DIM_LENGTH, SIGN_POSITIVE,
     .example = "2.2nm"},
    {"--bond-stiffness", OPTION_QUANTITY, "Q",
     "the spring of a real bond; a coarse one has another of 1pN/nm in series", DIM_TENSION,
     SIGN_POSITIVE, .usual = "gpib 10pN/nm, selectin 100pN/nm", .example = "1pN/nm"},
    {"--bond-length", OPTION_QUANTITY, "L", "the length of a real bond", DIM_LENGTH,
     SIGN_NOT_NEGATIVE, .usual = "gpib 128nm, selectin 27nm", .example = "50nm"},
    {"--bond-reach", OPTION_QUANTITY, "L",
     "the gap within which a bond forms; one above that length makes it coarse", DIM_LENGTH,
     SIGN_POSITIVE, .usual = "that length", .example = "0.5um"},
    {0},
};

/* The off-rates are those of Doggett et al. (2002) for GPIb, and those of E-selectin. GPIb's
 * stiffness and length are from Mody and King (2008). The density and the on-rate are our choice: a
 * cell that comes within reach is caught within milliseconds, by tens of bonds at most. */
static const Injury CHEMISTRIES[BOND_TYPES] = {
    [BOND_GPIB] = {.binds = 1 << KIND_PLATELET,
                   .density = 2,
                   .on_rate = 1e-4,
                   .off_rate = 3.45e-6,
                   .compliance = 1.8e-5,
                   .stiffness = 10,
                   .length = 0.128},
    [BOND_SELECTIN] = {.binds = 1 << KIND_WBC,
                       .density = 2,
                       .on_rate = 1e-4,
                       .off_rate = 2.6e-6,
                       .compliance = 1.8e-5,
                       .stiffness = 100,
                       .length = 0.027},
};

Injury injury_usual(int bond) {
    return CHEMISTRIES[bond];
}

static Injury read_chemistry(const Args *args) {
    const int bond = args_choice(args, "--bond");
    Injury injury = CHEMISTRIES[bond];
    injury.bond = bond;
    injury.binds = args_given(args, "--binds") ? args_set(args, "--binds") : injury.binds;
    REQUIRE(injury.binds != 0, "--binds names no kind of cell");
    injury.density = args_quantity_or(args, "--site-density", injury.density);
    injury.on_rate = args_quantity_or(args, "--on-rate", injury.on_rate);
    injury.capture_rate = args_quantity_or(args, "--capture-rate", injury.on_rate);
    injury.off_rate = args_quantity_or(args, "--off-rate", injury.off_rate);
    injury.compliance = args_quantity_or(args, "--bond-compliance", injury.compliance);
    injury.catch_rate = args_quantity_or(args, "--catch-rate", 0);
    injury.catch_compliance = args_quantity_or(args, "--catch-compliance", 0);
    injury.stiffness = args_quantity_or(args, "--bond-stiffness", injury.stiffness);
    injury.length = args_quantity_or(args, "--bond-length", injury.length);
    injury.reach = args_quantity_or(args, "--bond-reach", injury.length);
    REQUIRE(injury.reach >= injury.length * (1 - 1e-9),
            "--bond-reach %g um is less than the bond's length of %g um; lower --bond-length too",
            injury.reach, injury.length);
    injury.reach = injury.reach > injury.length * (1 + 1e-9) ? injury.reach : injury.length;
    REQUIRE(args_given(args, "--catch-compliance") ? args_given(args, "--catch-rate")
                                                   : injury.catch_rate == 0,
            "a catch bond needs both --catch-rate and --catch-compliance");
    REQUIRE(!args_given(args, "--capture-rate") || injury_binds(&injury, KIND_PLATELET),
            "--capture-rate is for platelets, which this injury does not bind");
    return injury;
}

/* The distance from `point` to the nearest part of the box's walls that no obstacle covers. */
static double distance_to_sides(const Problem *problem, Vec point) {
    const Domain *domain = &problem->domain;
    const double height = domain_size(domain).y, h = domain->spacing;
    if (!wall_has_obstacles(&problem->wall))
        return fmin(fabs(point.y), fabs(height - point.y));
    Boundaries boundaries = boundaries_new(problem);
    double nearest = INFINITY;
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < domain->n[0] * domain->n[2]; i++) {
            const int column = i % domain->n[0], row = i / domain->n[0];
            const Vec place = vec(column * h, side * height, row * h);
            const double distance =
                vec_norm(domain_shortest(domain, vec_sub(place, point))) - h / 2;
            if (distance < nearest && boundaries_wall_distance(&boundaries, place) > 0)
                nearest = distance;
        }
    boundaries_free(&boundaries);
    return nearest;
}

double injury_distance_to_walls(const Problem *problem, Vec point) {
    double nearest = problem_has_bare_sides(problem) ? distance_to_sides(problem, point) : INFINITY;
    for (int i = 0; i < problem->wall.count; i++)
        if (problem->wall.role[i] != ROLE_END_WALL)
            nearest =
                fmin(nearest, vec_norm(domain_shortest(&problem->domain,
                                                       vec_sub(problem->wall.anchor[i], point))) -
                                  sqrt(problem->wall.area[i]) / 2);
    return nearest;
}

static void require_wall_within(const Problem *problem, const Injury *injury) {
    const double nearest = injury_distance_to_walls(problem, injury->centre);
    REQUIRE(isfinite(nearest),
            "a --periodic box has no wall to injure, unless it has a vessel or an obstacle");
    REQUIRE(injury->radius == 0 || nearest < injury->radius,
            "no wall that can be injured is within %g um of the injury's centre; the nearest is "
            "%.3g um from it",
            injury->radius, nearest);
}

static void require_patch_at_rest(const Problem *problem, const Injury *injury) {
    const Domain *domain = &problem->domain;
    for (int side = 0; side < 2 && problem_has_bare_sides(problem); side++)
        REQUIRE(fabs(injury->centre.y - side * domain_size(domain).y) >= injury->radius ||
                    vec_norm(domain_wall_velocity(domain, side)) == 0,
                "a patch cannot lie on the %s wall while that slides; move the other wall, or "
                "injure --everywhere",
                side ? "top" : "bottom");
}

void injury_check_walls(const Problem *problem) {
    for (const Injury *k = problem->injuries; k < problem->injuries + problem->injury_count; k++) {
        require_wall_within(problem, k);
        require_patch_at_rest(problem, k);
    }
}

void injury_add(Reader *source, const Args *args) {
    Problem *problem = &source->scene.problem;
    args_exclude(args, "--everywhere", "--at");
    args_exclude(args, "--everywhere", "--radius");
    REQUIRE(args_given(args, "--everywhere") ||
                (args_given(args, "--at") && args_given(args, "--radius")),
            "say where, with --at X,Y,Z and --radius R, or with --everywhere");
    REQUIRE(problem->injury_count < MOST_INJURIES, "the scene has the limit of %d injuries",
            MOST_INJURIES);
    Injury injury = read_chemistry(args);
    injury.radius = args_quantity_or(args, "--radius", 0);
    injury.centre = injury.radius > 0 ? args_vector(args, "--at") : vec(0, 0, 0);
    int64_t capacity = problem->injury_count;
    RESERVE(problem->injuries, capacity, capacity + 1);
    problem->injuries[problem->injury_count++] = injury;
    problem_check(problem, "the injury");
}

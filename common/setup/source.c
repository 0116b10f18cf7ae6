#include "setup/source.h"

#include "base/fail.h"
#include "base/memory.h"
#include "gaps/boundaries.h"
#include "membrane/surface.h"
#include "scene/record.h"
#include "setup/injury.h"
#include "setup/solute.h"

const Option SOURCE_OPTIONS[] = {
    {"--at", OPTION_VECTOR, "X,Y,Z",
     "the centre of a ball: the source, or with --wall the part of the walls that is", DIM_LENGTH},
    {"--radius", OPTION_QUANTITY, "R", "the radius of that ball", DIM_LENGTH, SIGN_POSITIVE,
     .limit = "1e7um"},
    CONCENTRATION_OPTION("--initial", "put this in the ball's plasma, once"),
    {"--rate", OPTION_QUANTITY, "Q", "or make it there at this rate", DIM_AMOUNT_RATE,
     SIGN_NOT_NEGATIVE, .limit = "1e-6mol/s"},
    {"--wall", OPTION_FLAG, NULL,
     "the source is on the walls; without a ball on all, except the top one over an endothelium"},
    {"--side", OPTION_CHOICE, "bottom|top", "or only on the box's top wall, or on all but that"},
    {"--opening", OPTION_INTEGER, "N", "or the source is the blood that enters at this opening",
     .most = MOST_OPENINGS},
    CONCENTRATION_OPTION("--concentration",
                         "hold that wall or that blood's plasma at this; a wall at 0 absorbs"),
    {"--flux", OPTION_QUANTITY, "Q", "or let the wall give off this", DIM_AMOUNT_FLUX,
     SIGN_NOT_NEGATIVE, .limit = "1e3mol/m2/s"},
    CONCENTRATION_OPTION("--inside", "what --initial or --opening gives the cells",
                         .usual = "equilibrium with their plasma; a sealed cell keeps its own"),
    {"--none", OPTION_FLAG, NULL, "or remove all sources of this solute"},
    {0},
};

/* In grid spacings. */
static const double LEAST_RADIUS = 0.25;

static void refuse_others(const Args *args, const char *kind, const char *const *allowed) {
    for (const Option *option = SOURCE_OPTIONS; option->name; option++) {
        const char *const *name = allowed;
        while (*name && strcmp(*name, option->name) != 0)
            name++;
        REQUIRE(*name || !args_given(args, option->name), "%s does not go with %s", option->name,
                kind);
    }
}

#define ONLY(args, kind, ...) refuse_others(args, kind, (const char *const[]){__VA_ARGS__, NULL})

static SourceType type_of(const Args *args) {
    if (args_given(args, "--opening")) {
        ONLY(args, "--opening", "--opening", "--concentration", "--inside");
        REQUIRE(args_given(args, "--concentration"), "--opening needs a --concentration");
        return SOURCE_OPENING;
    }
    REQUIRE(args_given(args, "--at") == args_given(args, "--radius"),
            "a ball needs both --at X,Y,Z and --radius R");
    if (args_given(args, "--wall")) {
        ONLY(args, "--wall", "--wall", "--side", "--at", "--radius", "--concentration", "--flux");
        REQUIRE(args_given(args, "--concentration") != args_given(args, "--flux"),
                "--wall needs either a --concentration or a --flux");
        return args_given(args, "--flux") ? SOURCE_WALL_FLUX : SOURCE_WALL_VALUE;
    }
    REQUIRE(args_given(args, "--at"),
            "say where, with --at X,Y,Z and --radius R, with --wall, or with --opening N");
    ONLY(args, "a ball in the fluid, which takes --initial or --rate", "--at", "--radius",
         "--initial", "--inside", "--rate");
    REQUIRE((args_given(args, "--initial") || args_given(args, "--inside")) !=
                args_given(args, "--rate"),
            "a ball needs either --initial or --rate");
    return args_given(args, "--rate") ? SOURCE_POINT : SOURCE_BOLUS;
}

static SoluteSource read_source(const Problem *problem, int s, const Args *args) {
    const Solute *solute = &problem->solutes[s];
    const SourceType type = type_of(args);
    const SoluteSource source = {
        s,
        (int)type,
        args_count_or(args, "--opening", NO_OPENING),
        args_given(args, "--side") ? SIDE_BOTTOM + args_choice(args, "--side") : SIDE_ANY,
        args_given(args, "--at") ? args_vector(args, "--at") : vec(0, 0, 0),
        args_quantity_or(args, "--radius", 0),
        solute_concentration(solute, PHASE_PLASMA, args,
                             type == SOURCE_BOLUS ? "--initial" : "--concentration", NAN),
        solute_concentration(solute, PHASE_CELLS, args, "--inside", NAN),
        args_quantity_or(args, "--rate", 0),
        args_quantity_or(args, "--flux", 0)};
    REQUIRE(source.opening < problem->opening_count,
            "--opening %d names no opening: the scene has %d, numbered from 0", source.opening,
            problem->opening_count);

    return source;
}

/* A bolus is placed once, so none replaces another. */
static bool have_same_place(const SoluteSource *a, const SoluteSource *b) {
    return a->solute == b->solute && a->type != SOURCE_BOLUS &&
           (a->type == b->type || (source_is_on_wall(a) && source_is_on_wall(b))) &&
           a->opening == b->opening && a->side == b->side && a->radius == b->radius &&
           vec_distance(a->centre, b->centre) == 0;
}

/* Removes the sources at the place of `like`; or with none, all of the solute's. */
static int remove_sources(Scene *scene, int solute, const SoluteSource *like) {
    Problem *problem = &scene->problem;
    const int before = problem->source_count;
    problem->source_count = 0;
    for (int k = 0; k < before; k++) {
        if (like ? have_same_place(&problem->sources[k], like)
                 : problem->sources[k].solute == solute)
            continue;
        scene->frame.source_started[problem->source_count] = scene->frame.source_started[k];
        problem->sources[problem->source_count++] = problem->sources[k];
    }
    scene_fit(scene);
    return before - problem->source_count;
}

/* A ball that gives only plasma its solute would do nothing within a cell. */
static void require_plasma(const Scene *scene, const SoluteSource *source) {
    const Problem *problem = &scene->problem;
    const Solute *solute = &problem->solutes[source->solute];
    if (source->type != SOURCE_POINT && (source->type != SOURCE_BOLUS || !isnan(source->inside) ||
                                         solute->permeability[PHASE_CELLS] > 0))
        return;
    for (int c = 0; c < problem->cell_count; c++) {
        const Vec *points = scene_positions(scene, c),
                  centre = vec_mean(points, problem->cells[c].sites.data);
        Surface surface = surface_new(points, problem->cells[c].sites.data);
        const double distance = surface_distance(
            &surface,
            vec_add(centre, domain_shortest(&problem->domain, vec_sub(source->centre, centre))));
        surface_free(&surface);
        REQUIRE(distance > -source->radius,
                "the source of %s is outside the plasma, within cell %d; --inside fills a cell",
                solute->name, problem->cells[c].identity);
    }
}

void source_add(Scene *scene, const Args *args) {
    Problem *problem = &scene->problem;
    const int s = problem_require_solute(problem, args->subject);
    if (args_given(args, "--none")) {
        ONLY(args, "--none", "--none");
        if (remove_sources(scene, s, NULL) == 0)
            note("%s has no source to remove", args->subject);
        return;
    }
    const SoluteSource source = read_source(problem, s, args);
    require_plasma(scene, &source);
    if (remove_sources(scene, s, &source) > 0)
        note("this replaces the source of %s that was there", args->subject);
    REQUIRE(problem->source_count < MOST_SOURCES, "the scene has the limit of %d sources",
            MOST_SOURCES);
    int64_t capacity = problem->source_count;
    RESERVE(problem->sources, capacity, capacity + 1);
    problem->sources[problem->source_count++] = source;
    scene_fit(scene);
    problem_check(problem, "the source");
}

static void check_ball(const Problem *problem, const Boundaries *boundaries,
                       const SoluteSource *source) {
    const Vec size = domain_size(&problem->domain), at = source->centre;
    const char *name = problem->solutes[source->solute].name;
    for (int a = 0; a < 3; a++)
        REQUIRE(at.at[a] >= 0 && at.at[a] <= size.at[a] * (1 + 1e-9),
                "the source of %s at %g,%g,%g is outside the fluid: %c goes from 0 to %g um", name,
                at.x, at.y, at.z, "xyz"[a], size.at[a]);
    const double behind = -boundaries_wall_distance(boundaries, at);
    REQUIRE(behind < fmin(source->radius, problem->domain.spacing) / 10,
            "the source of %s at %g,%g,%g is outside the fluid, %.3g um behind the wall", name,
            at.x, at.y, at.z, behind);
}

static void check_wall(const Problem *problem, const SoluteSource *source) {
    const Domain *domain = &problem->domain;
    const char *name = problem->solutes[source->solute].name;
    REQUIRE(source->type != SOURCE_WALL_VALUE ||
                problem->solutes[source->solute].diffusivity[PHASE_PLASMA] > 0,
            "a wall cannot hold %s at a --concentration, as its diffusivity is 0", name);
    const bool has_top = !domain->periodic && !wall_is_vessel(&problem->wall);
    REQUIRE(has_top || source->side == SIDE_ANY,
            "the source of %s has a --side, and the blood meets no top wall", name);
    const double to_top = has_top && source->side != SIDE_BOTTOM
                              ? fabs(domain_size(domain).y - source->centre.y)
                              : INFINITY,
                 nearest = source->side == SIDE_TOP
                               ? to_top
                               : fmin(to_top, injury_distance_to_walls(problem, source->centre));
    REQUIRE(isfinite(nearest),
            "the source of %s is on a --wall, and a --periodic box has none, unless it has a "
            "vessel or an obstacle",
            name);
    REQUIRE(
        source->radius == 0 || nearest < source->radius,
        "no wall is within %g um of the centre of the source of %s; the nearest is %.3g um from it",
        source->radius, name, nearest);
}

void source_check_places(const Scene *scene) {
    const Problem *problem = &scene->problem;
    if (problem->source_count == 0)
        return;
    Boundaries boundaries = boundaries_closed(problem);
    for (int k = 0; k < problem->source_count; k++) {
        const SoluteSource *source = &problem->sources[k];
        if (source->type == SOURCE_OPENING ||
            (source->type == SOURCE_BOLUS && scene->frame.source_started[k]))
            continue;
        REQUIRE(source->radius == 0 || source->radius >= LEAST_RADIUS * problem->domain.spacing,
                "the source of %s has a --radius of %g um, and this grid needs at least %g um",
                problem->solutes[source->solute].name, source->radius,
                LEAST_RADIUS * problem->domain.spacing);
        if (source_is_on_wall(source))
            check_wall(problem, source);
        else
            check_ball(problem, &boundaries, source);
    }
    boundaries_free(&boundaries);
}

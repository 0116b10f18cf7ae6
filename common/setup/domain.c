#include "setup/domain.h"

#include "base/fail.h"
#include "base/memory.h"
#include "scene/driving.h"
#include "setup/obstacle.h"
#include "setup/pulse.h"

const Option GRID_OPTIONS[] = {
    {"--size", OPTION_VECTOR, "X,Y,Z",
     "the sides of the box, or auto to leave them to vessel --fit", DIM_LENGTH, SIGN_POSITIVE,
     .word = "auto", .required = true},
    {"--spacing", OPTION_QUANTITY, "H", "the grid spacing, which must divide each side", DIM_LENGTH,
     SIGN_POSITIVE, .required = true},
    {0},
};

const Option DOMAIN_OPTIONS[] = {
    {"--top", OPTION_QUANTITY, "V", "the speed of the wall at y = Y", DIM_SPEED, .fallback = "0"},
    {"--bottom", OPTION_QUANTITY, "V", "the speed of the wall at y = 0", DIM_SPEED, .fallback = "0",
     .example = "-12mm/s"},
    {"--flow-angle", OPTION_QUANTITY, "A", "the direction of the walls' motion, from x towards z",
     DIM_ANGLE, .fallback = "0"},
    {"--wall-period", OPTION_QUANTITY, "T",
     "multiply the walls' speeds by cos(2 pi t / T); 0 is steady", DIM_TIME, SIGN_NOT_NEGATIVE,
     .usual = "steady", .example = "10ms"},
    {"--start", OPTION_CHOICE, "rest|steady",
     "the fluid at first; steady is the flow without cells", .fallback = "rest"},
    {"--periodic", OPTION_FLAG, NULL, "make y periodic too, with no walls"},
    {"--shear-rate", OPTION_QUANTITY, "Q",
     "shear such a box along x, by the sliding images of Lees and Edwards", DIM_RATE,
     .fallback = "0"},
    {"--shear-period", OPTION_QUANTITY, "T", "multiply that rate by cos(2 pi t / T); 0 is steady",
     DIM_TIME, SIGN_NOT_NEGATIVE, .usual = "steady", .example = "100ms"},
    {"--gravity", OPTION_VECTOR, "X,Y,Z", "it acts on a cell's excess of density over the fluid's",
     DIM_ACCELERATION, .fallback = "0,0,0", .example = "0,-9.81,0m/s2"},
    {"--viscosity", OPTION_QUANTITY, "Q", "of the fluid", DIM_VISCOSITY, SIGN_POSITIVE,
     .fallback = "1cP"},
    {"--density", OPTION_QUANTITY, "Q", "of the fluid", DIM_DENSITY, SIGN_POSITIVE,
     .fallback = "1g/cm3"},
    {"--pressure-gradient", OPTION_QUANTITY, "Q", "the fall of the pressure along x",
     DIM_PRESSURE_GRADIENT, .fallback = "0"},
    {"--flow-rate", OPTION_QUANTITY, "Q", "or the flow along x, which the gradient then follows",
     DIM_FLOW_RATE},
    PULSE_OPTIONS,
    {"--aggregation", OPTION_QUANTITY, "Q",
     "the energy per unit area that holds red cells together; plasma gives 1 to 5uJ/m2",
     DIM_SURFACE_ENERGY, SIGN_NOT_NEGATIVE, .fallback = "0"},
    {0},
};

static bool divides(double spacing, Vec size) {
    for (int a = 0; a < 3; a++)
        if (fabs(size.at[a] / spacing - round(size.at[a] / spacing)) > 1e-6 * size.at[a] / spacing)
            return false;
    return true;
}

static void check_spacing(double spacing, Vec size) {
    if (divides(spacing, size))
        return;
    const double shortest = fmin(size.x, fmin(size.y, size.z));
    double nearest = INFINITY;
    for (int cells = FEWEST_GRID_CELLS; cells <= MOST_GRID_CELLS; cells++)
        if (divides(shortest / cells, size) &&
            fabs(shortest / cells - spacing) < fabs(nearest - spacing))
            nearest = shortest / cells;
    REQUIRE(isfinite(nearest), "no spacing divides all of the sides %g, %g and %g um; round them",
            size.x, size.y, size.z);
    fail(EXIT_INPUT,
         "--spacing %g um does not divide the sides %g, %g and %g um; the nearest that does is "
         "%.8g um",
         spacing, size.x, size.y, size.z, nearest);
}

static void read_driving(Problem *problem, const Args *args) {
    Domain *domain = &problem->domain;
    args_exclude(args, "--pressure-gradient", "--flow-rate");
    if (args_given(args, "--pressure-gradient") || args_given(args, "--flow-rate")) {
        domain->holds_flow = args_given(args, "--flow-rate");
        domain->pressure_gradient = args_quantity(args, "--pressure-gradient");
        domain->flow_rate = args_quantity_or(args, "--flow-rate", 0);
    }
    pulse_read(args, problem, NO_OPENING,
               domain->holds_flow ? domain->flow_rate : domain->pressure_gradient,
               "a --pressure-gradient or a --flow-rate that is not 0");
}

static void read_shear(Domain *domain, const Args *args) {
    domain->shear_rate = args_quantity_or(args, "--shear-rate", domain->shear_rate);
    domain->shear_period = domain->shear_rate == 0
                               ? 0
                               : args_quantity_or(args, "--shear-period", domain->shear_period);
    REQUIRE(domain->shear_rate != 0 || args_quantity_or(args, "--shear-period", 0) == 0,
            "--shear-period needs a --shear-rate that is not 0");
    REQUIRE(domain->shear_rate == 0 || domain->periodic,
            "--shear-rate needs --periodic; between walls, give --top and --bottom");
    REQUIRE(
        domain->shear_rate == 0 || !domain_is_pushed(domain),
        "a box with a --shear-rate has no walls to bear a --pressure-gradient or a --flow-rate");
    REQUIRE(domain->shear_rate == 0 || args_quantity_or(args, "--flow-angle", 0) == 0,
            "--flow-angle turns the walls; a --shear-rate is along x");
}

void domain_check_images(const Problem *problem) {
    REQUIRE(problem->wall.count == 0 || !domain_is_sheared(&problem->domain),
            "a vessel or an obstacle cannot stand among the sliding images of --shear-rate, even "
            "once they have stopped");
}

/* Parameters that no option names keep their values. */
static void read_options(Problem *problem, const Args *args) {
    Domain *domain = &problem->domain;
    const int was_periodic = domain->periodic;
    domain->periodic |= args_given(args, "--periodic");
    domain->density = args_quantity_or(args, "--density", domain->density);
    domain->viscosity = args_quantity_or(args, "--viscosity", domain->viscosity);
    domain->top_speed = args_quantity_or(args, "--top", domain->top_speed);
    domain->bottom_speed = args_quantity_or(args, "--bottom", domain->bottom_speed);
    domain->flow_angle = args_quantity_or(args, "--flow-angle", domain->flow_angle);
    domain->wall_period = args_quantity_or(args, "--wall-period", domain->wall_period);
    domain->aggregation = args_quantity_or(args, "--aggregation", domain->aggregation);
    domain->gravity =
        args_given(args, "--gravity") ? args_vector(args, "--gravity") : domain->gravity;
    read_driving(problem, args);
    read_shear(domain, args);
    domain_check_images(problem);
    problem_check(problem, "the domain");
    const bool slides = domain->top_speed != 0 || domain->bottom_speed != 0,
               has_endothelium = wall_is_endothelium(&problem->wall);
    REQUIRE(!domain->periodic || !slides,
            "a --periodic box has no walls for --top or --bottom to move");
    REQUIRE(slides || args_quantity_or(args, "--wall-period", 0) == 0,
            "--wall-period needs a --top or a --bottom that moves");
    domain->wall_period *= slides;
    REQUIRE(!wall_is_vessel(&problem->wall) || !slides,
            "moving walls cannot drive a vessel; give it a --pressure-gradient or a --flow-rate");
    REQUIRE(!has_endothelium || !domain->periodic,
            "an endothelium lies on the bottom wall, which a --periodic box lacks");
    REQUIRE(!has_endothelium || args_quantity_or(args, "--bottom", 0) == 0,
            "the endothelium is at rest, and hides the bottom wall; --bottom cannot move it");
    REQUIRE(!domain->is_open || !domain_is_pushed(domain),
            "an open vessel is driven at its openings; see cell-gen opening");
    REQUIRE(!wall_has_obstacles(&problem->wall) || wall_is_vessel(&problem->wall) ||
                was_periodic == domain->periodic,
            "give --periodic before the obstacles, which end at the box's walls");
    obstacle_check_sliding(problem);

    driving_estimate_gradient(problem);
}

/* Sets the fluid to the sum of Couette and Poiseuille flow, or the uniform shear, for the driving
 * at the frame's time. */
static void start_steady(Scene *scene) {
    const Problem *problem = &scene->problem;
    Frame *frame = &scene->frame;
    const double pulse = pulse_at(&problem->domain.pulse, frame->time);
    if (problem->domain.holds_flow && frame->time > 0)
        frame->gradient = driving_steady_gradient(
            problem, pulse, domain_wall_factor(&problem->domain, frame->time));
    frame->shear_rate =
        problem->domain.shear_rate * cosine_at(problem->domain.shear_period, frame->time);
    const Domain now = driving_in_frame(problem, frame);
    REQUIRE(problem->wall.count == 0,
            "--start steady is the flow between the box's own walls, and the scene has another");
    REQUIRE(!now.periodic || now.holds_flow || now.pressure_gradient == 0,
            "a --periodic box has no steady flow under a pressure gradient; use --start rest");
    const Vec size = domain_size(&now);
    const double plug = now.periodic ? pulse * now.flow_rate / (size.y * size.z) : 0;
    for (int j = 0; j < now.n[1]; j++) {
        const double y = (j + 0.5) * now.spacing;
        Vec u = vec_step(vec_scale(1 - y / size.y, domain_wall_velocity(&now, 0)), y / size.y,
                         domain_wall_velocity(&now, 1));
        u.x += now.periodic ? plug + now.shear_rate * (y - size.y / 2)
                            : now.pressure_gradient * y * (size.y - y) / (2 * now.viscosity);
        frame->mean_u[j] = u.x;
        frame->mean_w[j] = u.z;
        frame->kinetic_energy += now.density / 2 * vec_dot(u, u) * size.x * size.z * now.spacing;
    }
}

/* Sliding images shear all of the fluid at once, so it is never at rest. */
static bool starts_steady(const Domain *domain, const Args *args) {
    return domain->shear_rate != 0 || args_choice(args, "--start") == 1;
}

void domain_set_grid(Domain *domain, Vec size, double spacing) {
    const Vec cells =
        vec(round(size.x / spacing), round(size.y / spacing), round(size.z / spacing));
    domain_check_grid(cells.at);
    check_spacing(spacing, size);
    for (int a = 0; a < 3; a++)
        domain->n[a] = (int)cells.at[a];
    domain->spacing = size.x / cells.x;
}

Scene domain_scene(const Args *args) {
    Problem problem = {{.density = args_quantity(args, "--density"),
                        .viscosity = args_quantity(args, "--viscosity")}};
    const double spacing = args_quantity(args, "--spacing");
    domain_set_grid(&problem.domain,
                    args_given(args, "--size")
                        ? args_vector(args, "--size")
                        : vec_scale(FEWEST_GRID_CELLS * spacing, vec(1, 1, 1)),
                    spacing);
    read_options(&problem, args);
    Scene scene = scene_new(&problem.domain);
    FREE_ALL(problem.waveforms.phase, problem.waveforms.factor);
    if (starts_steady(&problem.domain, args))
        start_steady(&scene);
    return scene;
}

void domain_set_fluid_at_rest(Reader *source) {
    Frame *frame = &source->scene.frame;
    source->stored.of[FIELD_FLUID] = 0;
    frame->kinetic_energy = frame->shear_rate = 0;
    frame->vessel_flow_rate = source->scene.state.impedance_ratio = NAN;
    CLEAR(frame->mean_u, frame->counts.of[PLACE_ROW]);
    CLEAR(frame->mean_w, frame->counts.of[PLACE_ROW]);
    for (int k = 0; k < source->scene.problem.opening_count; k++)
        frame->inflow[k] = 0;
    if (frame->section_u)
        CLEAR(frame->section_u, frame->counts.of[PLACE_SECTION]);
}

/* Until the next run's first step, a scene that has held a flow rate keeps `gradient`. */
static void reset_driving(Scene *scene, double gradient) {
    const bool stays = scene->problem.domain.holds_flow && scene->frame.time > 0;
    scene->frame.top_speed = scene->frame.bottom_speed = scene->state.impedance_ratio = NAN;
    scene->frame.gradient = scene->state.gradient = stays ? gradient : NAN;
}

void domain_change(Reader *source, const Args *args) {
    Scene *scene = &source->scene;
    const Domain before = driving_in_frame(&scene->problem, &scene->frame);
    read_options(&scene->problem, args);
    reset_driving(scene, args_given(args, "--start") ? NAN : before.pressure_gradient);
    scene->frame.kinetic_energy *= scene->problem.domain.density / before.density;
    source->has_pressure_modes &= scene->problem.domain.periodic == before.periodic;
    /* The flow that walls made is not a flow between sliding images. */
    if (!args_given(args, "--start") && (before.periodic || scene->problem.domain.shear_rate == 0))
        return;
    domain_set_fluid_at_rest(source);
    scene_discard_state(scene);
    if (starts_steady(&scene->problem.domain, args))
        start_steady(scene);
}

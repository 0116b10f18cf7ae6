#include "setup/domain.h"

#include "base/fail.h"
#include "scene/record.h"

const Option DOMAIN_OPTIONS[] = {
    {"--size", OPTION_VECTOR, "X,Y,Z", "the sides of the box", DIM_LENGTH, SIGN_POSITIVE,
     .required = true},
    {"--spacing", OPTION_QUANTITY, "H", "the grid spacing, which must divide each side", DIM_LENGTH,
     SIGN_POSITIVE, .required = true},
    {"--top", OPTION_QUANTITY, "V", "the speed of the wall at y = Y", DIM_SPEED, .fallback = "0"},
    {"--bottom", OPTION_QUANTITY, "V", "the speed of the wall at y = 0", DIM_SPEED, .fallback = "0",
     .example = "-12mm/s"},
    {"--flow-angle", OPTION_QUANTITY, "A", "the direction of the walls' motion, from x towards z",
     DIM_ANGLE, .fallback = "0"},
    {"--start", OPTION_CHOICE, "rest|steady",
     "the fluid at first; steady is the flow without cells", .fallback = "rest"},
    {"--periodic", OPTION_FLAG, NULL, "make y periodic too, with no walls"},
    {"--viscosity", OPTION_QUANTITY, "Q", "of the fluid", DIM_VISCOSITY, SIGN_POSITIVE,
     .fallback = "1cP"},
    {"--density", OPTION_QUANTITY, "Q", "of the fluid", DIM_DENSITY, SIGN_POSITIVE,
     .fallback = "1g/cm3"},
    {"--pressure-gradient", OPTION_QUANTITY, "Q", "the fall of the pressure along x",
     DIM_PRESSURE_GRADIENT, .fallback = "0"},
    {"--pulse-period", OPTION_QUANTITY, "T", "make the gradient pulsate as a sine with this period",
     DIM_TIME, SIGN_POSITIVE, .usual = "steady", .example = "1s"},
    {"--pulse-amplitude", OPTION_QUANTITY, "N", "the swing of that sine, over the mean gradient",
     DIM_NUMBER, SIGN_NOT_NEGATIVE, .fallback = "0.5"},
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

Scene domain_scene(const Args *args) {
    const Vec size = args_vector(args, "--size");
    Domain *domain = &(Domain){.spacing = args_quantity(args, "--spacing"),
                               .periodic = args_given(args, "--periodic"),
                               .density = args_quantity(args, "--density"),
                               .viscosity = args_quantity(args, "--viscosity"),
                               .top_speed = args_quantity(args, "--top"),
                               .bottom_speed = args_quantity(args, "--bottom"),
                               .flow_angle = args_quantity(args, "--flow-angle"),
                               .pressure_gradient = args_quantity(args, "--pressure-gradient")};
    domain->pulse_period = args_quantity_or(args, "--pulse-period", 0);
    domain->pulse_amplitude =
        domain->pulse_period > 0 ? args_quantity(args, "--pulse-amplitude") : 0;
    REQUIRE(domain->pulse_period > 0 || !args_given(args, "--pulse-amplitude"),
            "--pulse-amplitude needs --pulse-period");
    REQUIRE(domain->pulse_period == 0 || domain->pressure_gradient != 0,
            "--pulse-period needs a --pressure-gradient");
    const Vec cells = vec(round(size.x / domain->spacing), round(size.y / domain->spacing),
                          round(size.z / domain->spacing));
    domain_check_grid(cells.at);
    check_spacing(domain->spacing, size);
    for (int a = 0; a < 3; a++)
        domain->n[a] = (int)cells.at[a];
    domain->spacing = size.x / cells.x;
    problem_check(&(Problem){*domain}, "the domain");
    const bool steady = args_choice(args, "--start") == 1;
    REQUIRE(!domain->periodic || (domain->top_speed == 0 && domain->bottom_speed == 0),
            "a --periodic box has no walls for --top or --bottom to move");
    REQUIRE(!domain->periodic || !steady || domain->pressure_gradient == 0,
            "a --periodic box has no steady flow under a pressure gradient; use --start rest");

    Scene scene = scene_new(domain);
    const double height = domain_size(domain).y;
    for (int j = 0; steady && j < domain->n[1]; j++) {
        const double y = (j + 0.5) * domain->spacing;
        Vec u = vec_step(vec_scale(1 - y / height, domain_wall_velocity(domain, 0)), y / height,
                         domain_wall_velocity(domain, 1));
        u.x += domain->pressure_gradient * y * (height - y) / (2 * domain->viscosity);
        scene.frame.mean_u[j] = u.x;
        scene.frame.mean_w[j] = u.z;
        scene.frame.kinetic_energy +=
            domain->density / 2 * vec_dot(u, u) * size.x * size.z * domain->spacing;
    }
    return scene;
}

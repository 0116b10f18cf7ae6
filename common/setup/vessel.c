#include "setup/vessel.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/crossing.h"
#include "meshes/caps.h"
#include "meshes/closed.h"
#include "meshes/mesh_file.h"
#include "meshes/network_surface.h"
#include "setup/domain.h"
#include "setup/lining.h"
#include "setup/lumen.h"
#include "setup/open_vessel.h"

const Option VESSEL_OPTIONS[] = {
    {"--diameter", OPTION_QUANTITY, "D", "a round tube, in the middle of the box", DIM_LENGTH,
     SIGN_POSITIVE},
    {"--stl", OPTION_PATH, "FILE", "or the surface in an STL, OFF, OBJ or PLY file"},
    {"--open", OPTION_FLAG, NULL,
     "take that surface as it is, with an opening at each flat cap or planar hole"},
    {"--port", OPTION_VECTOR, "X,Y,Z",
     "as --open, but the openings are the flat faces nearest to these points, in the file's "
     "coordinates",
     DIM_NUMBER, .repeats = true},
    {"--network", OPTION_PATH, "FILE",
     "or tubes from a table of x1 y1 z1 x2 y2 z2 diameter, with an opening at each free end"},
    {"--shut", OPTION_TEXT, "N,N...",
     "make walls of these openings, as they are listed without this option"},
    {"--axis", OPTION_CHOICE, "x|y|z",
     "the axis of that file that the vessel runs along; it becomes x", .fallback = "x"},
    {"--scale", OPTION_QUANTITY, "N",
     "micrometres for each unit of that file; without --open, only across x", DIM_NUMBER,
     SIGN_POSITIVE,
     .usual =
         "1 with --open; else as along x, where it fills the box, or less if that is too wide"},
    {0},
};

/* In grid spacings. It gives 2.5 points per h^2, as the paper's wall has. */
static const double POINT_SPACING = 0.63;

/* Lays rings of points, each rotated from the last by half the angle between its points. */
void vessel_lay_tube(Scene *scene, double diameter) {
    const Domain *domain = &scene->problem.domain;
    const Wall *wall = &scene->problem.wall;
    const Vec size = domain_size(domain);
    const double h = domain->spacing;
    REQUIRE(diameter + 2 * h <= fmin(size.y, size.z) * (1 + 1e-9),
            "a tube of %g um needs a box of at least %g um in y and z, not %g by %g", diameter,
            diameter + 2 * h, size.y, size.z);
    const int rings = 2 * (int)ceil(size.x / (2 * POINT_SPACING * h)),
              around = (int)ceil(M_PI * diameter / (POINT_SPACING * h));
    scene_allocate_wall(scene, rings * around);
    for (int i = 0; i < wall->count; i++) {
        const int ring = i / around;
        const double angle = 2 * M_PI * (i % around + 0.5 * (ring % 2)) / around;
        wall->normal[i] = vec(0, -cos(angle), -sin(angle));
        wall->anchor[i] = vec_step(vec(size.x * ring / rings, size.y / 2, size.z / 2),
                                   -diameter / 2, wall->normal[i]);
        wall->area[i] = M_PI * diameter * size.x / wall->count;
    }
}

static void lay_stl(Scene *scene, const Args *args) {
    const char *name = args_text(args, "--stl");
    TriMesh surface = mesh_file_read(name, args_text(args, "--output"));
    closed_clean(&surface, name);
    Facets facets = facets_of_mesh(&surface);
    trimesh_free(&surface);
    lumen_fit(&facets, &scene->problem.domain, args_choice(args, "--axis"),
              args_quantity_or(args, "--scale", 0), name);
    lining_add(scene, facets_stream(&facets), ROLE_LINING);
    free(facets.all);
}

/* The caller frees `all`. */
static Ports read_ports(const Args *args) {
    Ports ports = {NEW(Vec, args->setting_count)};
    for (const char *text; (text = args_repeat(args, "--port", ports.count));)
        ports.all[ports.count++] = units_parse_vector(text, DIM_NUMBER, "--port");
    return ports;
}

static void lay_open_stl(Scene *scene, const Args *args) {
    const Domain *domain = &scene->problem.domain;
    const char *name = args_text(args, "--stl");
    const double scale = args_quantity_or(args, "--scale", 1);
    TriMesh surface = mesh_file_read(name, args_text(args, "--output"));
    closed_clean(&surface, name);
    const Bounds bounds = bounds_of(surface.points, surface.point_count);
    const Vec extent = vec_scale(scale, vec_sub(bounds.high, bounds.low)),
              size = domain_size(domain);
    for (int a = 0; a < 3; a++) {
        REQUIRE(extent.at[a] <= size.at[a] + 1e-3 * domain->spacing,
                "at --scale %g, '%s' is %.4g by %.4g by %.4g um, and the box only %g by %g by %g",
                scale, name, extent.x, extent.y, extent.z, size.x, size.y, size.z);
        REQUIRE(extent.at[a] >= 0.99 * NARROWEST_VESSEL * domain->spacing,
                "at --scale %g, '%s' is %.4g by %.4g by %.4g um, and the grid cannot resolve less "
                "than %g um",
                scale, name, extent.x, extent.y, extent.z, NARROWEST_VESSEL * domain->spacing);
    }
    const Ports ports = read_ports(args);
    OpenMesh mesh = open_mesh_from_caps(&surface, domain->spacing / scale, ports, name);
    free(ports.all);
    open_mesh_place(&mesh, scale, vec_step(vec_scale(0.5, size), -scale, bounds_middle(&bounds)));
    open_vessel_lay(scene, facets_stream(&mesh.lining), &mesh.rims, args_text(args, "--shut"),
                    name);
    open_mesh_free(&mesh);
    trimesh_free(&surface);
}

static void check_segment(const Domain *domain, const Segment *s, const char *name) {
    const Vec size = domain_size(domain);
    REQUIRE(2 * s->radius >= NARROWEST_VESSEL * domain->spacing * (1 - 1e-9),
            "'%s' line %d: the tube is %.3g um wide, and the grid cannot resolve less than %g um",
            name, s->line, 2 * s->radius, NARROWEST_VESSEL * domain->spacing);
    REQUIRE(2 * s->radius < vec_norm(size),
            "'%s' line %d: the tube, %g um wide, is larger than the box", name, s->line,
            2 * s->radius);
    const Vec axis = vec_unit(vec_sub(s->end[1], s->end[0]));
    for (int k = 0; k < 6 && segment_length(s) > 0; k++) {
        const int a = k % 3;
        const double at = s->end[k / 3].at[a],
                     half_width =
                         s->radius * (fabs(axis.at[a]) < 0.3 ? sqrt(1 - square(axis.at[a])) : 0);
        REQUIRE(at - half_width >= -1e-9 && at + half_width <= size.at[a] + 1e-9,
                "'%s' line %d: the tube, %g um wide at %c = %g um, leaves the box, which goes from "
                "0 to %g",
                name, s->line, 2 * s->radius, "xyz"[a], at, size.at[a]);
    }
}

static void lay_network(Scene *scene, const Args *args) {
    const Domain *domain = &scene->problem.domain;
    const char *name = args_text(args, "--network");
    Network network = network_read(name, args_text(args, "--output"));
    tubes_keep_largest_piece(&network, name);
    double thinnest = INFINITY;
    for (const Segment *s = network.all; s < network.all + network.count; s++) {
        check_segment(domain, s, name);
        thinnest = fmin(thinnest, s->radius);
    }
    NetworkSurface surface =
        network_surface_new(&network, fmin(domain->spacing / 2, thinnest / 12), name);
    open_vessel_lay(scene, network_surface_facets(&surface), &surface.rims,
                    args_text(args, "--shut"), name);
    network_surface_free(&surface);
    free(network.all);
}

static double narrowest_width(const Problem *problem) {
    double *areas = problem_section_areas(problem), least = INFINITY;
    for (int s = 0; s < problem->domain.n[0]; s++)
        least = fmin(least, areas[s]);
    free(areas);
    return 2 * sqrt(fmax(0, least) / M_PI);
}

void vessel_check_width(const Problem *problem) {
    const double h = problem->domain.spacing;
    const double width = 2 * problem_vessel_radius(problem), throat = narrowest_width(problem);
    REQUIRE(width >= NARROWEST_VESSEL * h * (1 - 1e-9),
            "the vessel is %.3g um wide, and the grid cannot resolve less than %g um", width,
            NARROWEST_VESSEL * h);
    if (throat < WELL_RESOLVED_VESSEL * h * (1 - 1e-9))
        note("the vessel is %.2g um wide at its narrowest, under %g spacings; expect errors of "
             "several per cent or more in its flow",
             throat, WELL_RESOLVED_VESSEL);
}

static void lay_periodic(Scene *scene, const Args *args) {
    scene->problem.wall.shape = args_given(args, "--stl") ? WALL_MESH : WALL_TUBE;
    if (args_given(args, "--stl"))
        lay_stl(scene, args);
    else
        vessel_lay_tube(scene, args_quantity(args, "--diameter"));
    vessel_check_width(&scene->problem);
}

void vessel_add(Reader *source, const Args *args) {
    static const char *const EXCLUSIVE[][2] = {
        {"--diameter", "--stl"},  {"--diameter", "--scale"},   {"--diameter", "--axis"},
        {"--diameter", "--open"}, {"--network", "--diameter"}, {"--network", "--stl"},
        {"--network", "--scale"}, {"--network", "--axis"},     {"--open", "--axis"},
        {"--port", "--axis"},     {"--port", "--diameter"},    {"--port", "--network"}};
    const bool is_open_mesh = args_given(args, "--open") || args_given(args, "--port");
    Scene *scene = &source->scene;
    const Domain *domain = &scene->problem.domain;
    const Wall *wall = &scene->problem.wall;
    for (int i = 0; i < LENGTH(EXCLUSIVE); i++)
        args_exclude(args, EXCLUSIVE[i][0], EXCLUSIVE[i][1]);
    REQUIRE(args_given(args, "--diameter") || args_given(args, "--stl") ||
                args_given(args, "--network"),
            "give --diameter D, --stl FILE or --network FILE");
    REQUIRE(!args_given(args, "--shut") || is_open_mesh || args_given(args, "--network"),
            "--shut is for --open or --network");
    wall_require_none(wall);
    REQUIRE(domain->top_speed == 0 && domain->bottom_speed == 0,
            "moving walls cannot drive a vessel; give the domain a --pressure-gradient or a "
            "--flow-rate");
    if (args_given(args, "--network"))
        lay_network(scene, args);
    else if (is_open_mesh)
        lay_open_stl(scene, args);
    else
        lay_periodic(scene, args);
    if (scene->frame.kinetic_energy > 0)
        note("the fluid starts from rest, since its earlier flow was that of a box without the "
             "vessel");
    domain_set_fluid_at_rest(source);
    crossing_check_new(scene, 0);
}

#include "scene/schema.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "rbf/harmonics.h"

#define SPEED "um us-1"
#define TENSION "nN um-1"
#define ENERGY "nN um"

/* The ranges are far beyond physical use: they keep the arithmetic finite in single precision. */
const Parameter DOMAIN_PARAMETERS[] = {
    {{"spacing", NC_DOUBLE, {0}, "um", "grid spacing"}, offsetof(Domain, spacing), 1e-3, 1e3},
    {{"periodic", NC_INT, {0}, NULL, "boundaries in y", "walls periodic"},
     offsetof(Domain, periodic),
     0,
     1},
    {{"density", NC_DOUBLE, {0}, "pg um-3", "density of the fluid"},
     offsetof(Domain, density),
     1e-6,
     1e6},
    {{"viscosity", NC_DOUBLE, {0}, "mPa s", "dynamic viscosity of the fluid"},
     offsetof(Domain, viscosity),
     1e-6,
     1e6},
    {{"top_speed", NC_DOUBLE, {0}, SPEED, "speed of the top wall"},
     offsetof(Domain, top_speed),
     -1e3,
     1e3},
    {{"bottom_speed", NC_DOUBLE, {0}, SPEED, "speed of the bottom wall"},
     offsetof(Domain, bottom_speed),
     -1e3,
     1e3},
    {{"flow_angle", NC_DOUBLE, {0}, "rad", "direction of the walls, from x towards z"},
     offsetof(Domain, flow_angle),
     -1e3,
     1e3},
    {{"pressure_gradient", NC_DOUBLE, {0}, "kPa um-1", "fall of pressure along x"},
     offsetof(Domain, pressure_gradient),
     -1e3,
     1e3},
    {{"pulse_amplitude", NC_DOUBLE, {0}, "1", "swing of the pressure gradient, over its mean"},
     offsetof(Domain, pulse_amplitude),
     0,
     1e3},
    {{"pulse_period", NC_DOUBLE, {0}, "us", "period of that swing; 0 for a steady gradient"},
     offsetof(Domain, pulse_period),
     0,
     1e12},
    {{0}},
};

const Parameter CELL_PARAMETERS[] = {
    {{"kind", NC_INT, {"cell"}, NULL, "kind of cell", "rbc platelet sphere"},
     offsetof(Cell, kind),
     0,
     KINDS - 1},
    {{"law", NC_INT, {"cell"}, NULL, "constitutive law", "skalak neo-hookean rubber"},
     offsetof(Cell, law),
     0,
     LAWS - 1},
    {{"data_sites", NC_INT, {"cell"}, NULL, "number of data sites"},
     offsetof(Cell, sites.data),
     FEWEST_SITES,
     MOST_DATA_SITES},
    {{"sample_sites", NC_INT, {"cell"}, NULL, "number of sample sites"},
     offsetof(Cell, sites.sample),
     FEWEST_SITES,
     MOST_SAMPLE_SITES},
    {{"degree", NC_INT, {"cell"}, NULL, "degree of the spherical harmonics"},
     offsetof(Cell, sites.degree),
     0,
     MOST_DEGREE},
    {{"radius", NC_DOUBLE, {"cell"}, "um", "radius of the stress-free shape"},
     offsetof(Cell, radius),
     1e-3,
     1e4},
    {{"volume_ratio", NC_DOUBLE, {"cell"}, "1", "volume to keep, over the stress-free volume"},
     offsetof(Cell, volume_ratio),
     1e-3,
     1e3},
    {{"shear_modulus", NC_DOUBLE, {"cell"}, TENSION, "shear modulus of the membrane"},
     offsetof(Cell, shear_modulus),
     0,
     1e6},
    {{"bulk_modulus", NC_DOUBLE, {"cell"}, TENSION, "bulk modulus of the membrane"},
     offsetof(Cell, bulk_modulus),
     0,
     1e6},
    {{"bending_modulus", NC_DOUBLE, {"cell"}, ENERGY, "bending modulus of the membrane"},
     offsetof(Cell, bending_modulus),
     0,
     1e6},
    {{"membrane_viscosity", NC_DOUBLE, {"cell"}, "nN us um-1", "viscosity of the membrane"},
     offsetof(Cell, membrane_viscosity),
     0,
     1e6},
    {{"viscosity_ratio", NC_DOUBLE, {"cell"}, "1", "viscosity inside the cell, over that outside"},
     offsetof(Cell, viscosity_ratio),
     1,
     10},
    {{"body_force_x", NC_DOUBLE, {"cell"}, "kPa", "force along x per stress-free area"},
     offsetof(Cell, body_force.x),
     -1e6,
     1e6},
    {{"body_force_y", NC_DOUBLE, {"cell"}, "kPa", "force along y per stress-free area"},
     offsetof(Cell, body_force.y),
     -1e6,
     1e6},
    {{"body_force_z", NC_DOUBLE, {"cell"}, "kPa", "force along z per stress-free area"},
     offsetof(Cell, body_force.z),
     -1e6,
     1e6},
    {{"pull", NC_DOUBLE, {"cell"}, "nN", "stretching force on each end"},
     offsetof(Cell, pull),
     0,
     1e6},
    {{"pull_axis_x",
      NC_DOUBLE,
      {"cell"},
      "1",
      "x of the direction of those ends, on the stress-free shape"},
     offsetof(Cell, pull_axis.x),
     -1.001,
     1.001},
    {{"pull_axis_y",
      NC_DOUBLE,
      {"cell"},
      "1",
      "y of the direction of those ends, on the stress-free shape"},
     offsetof(Cell, pull_axis.y),
     -1.001,
     1.001},
    {{"pull_axis_z",
      NC_DOUBLE,
      {"cell"},
      "1",
      "z of the direction of those ends, on the stress-free shape"},
     offsetof(Cell, pull_axis.z),
     -1.001,
     1.001},
    {{0}},
};

const Parameter WALL_PARAMETERS[] = {
    {{"wall_shape", NC_INT, {0}, NULL, "shape of the immersed wall", "none flat bumpy tube mesh"},
     offsetof(Wall, shape),
     0,
     WALL_SHAPES - 1},
    {{"wall_stiffness", NC_DOUBLE, {0}, TENSION, "spring of each wall point; 0 for a rigid wall"},
     offsetof(Wall, stiffness),
     0,
     1e6},
    {{"wall_damping", NC_DOUBLE, {0}, "nN us um-1", "damping of each wall point"},
     offsetof(Wall, damping),
     0,
     1e6},
    {{0}},
};

const Parameter FRAME_PARAMETERS[] = {
    {{"time", NC_DOUBLE, {"time"}, "us", "simulated time"}, offsetof(Frame, time), 0, 1e12},
    {{"kinetic_energy", NC_DOUBLE, {"time"}, ENERGY, "kinetic energy of the fluid"},
     offsetof(Frame, kinetic_energy),
     0,
     1e30},
    {{"wall_energy", NC_DOUBLE, {"time"}, ENERGY, "energy in the springs of the wall"},
     offsetof(Frame, wall_energy),
     0,
     1e30},
    {{"wall_displacement", NC_DOUBLE, {"time"}, "um", "largest offset of a wall point"},
     offsetof(Frame, wall_displacement),
     0,
     1e30},
    {{"wall_drag",
      NC_DOUBLE,
      {"time"},
      "nN",
      "shear force of the fluid on the immersed wall, along the flow"},
     offsetof(Frame, wall_drag),
     -1e30,
     1e30},
    {{0}},
};

const Parameter PACE_PARAMETERS[] = {
    {{"resume_age", NC_INT, {0}, NULL, "steps since the last refresh"},
     offsetof(Pace, age),
     0,
     1e3},
    {{"resume_caution", NC_INT, {0}, NULL, "cuts of the automatic step"},
     offsetof(Pace, caution),
     0,
     30},
    {{"resume_calm_at", NC_DOUBLE, {0}, "us", "time at which a cut is undone"},
     offsetof(Pace, calm_at),
     0,
     1e30},
    {{"resume_patience", NC_DOUBLE, {0}, "us", "duration of a cut"},
     offsetof(Pace, patience),
     0,
     1e30},
    {{0}},
};

const Variable CENTRE_COORDINATE[3] = {
    {"x", NC_DOUBLE, {"x"}, "um", "x of the grid cells' centres"},
    {"y", NC_DOUBLE, {"y"}, "um", "y of the grid cells' centres"},
    {"z", NC_DOUBLE, {"z"}, "um", "z of the grid cells' centres"}};
const Variable FACE_COORDINATE[3] = {
    {"x_face", NC_DOUBLE, {"x_face"}, "um", "x of the grid cells' lower faces"},
    {"y_face", NC_DOUBLE, {"y_face"}, "um", "y of the grid cells' lower faces"},
    {"z_face", NC_DOUBLE, {"z_face"}, "um", "z of the grid cells' lower faces"}};
const Variable SITE_CELL = {
    "site_cell", NC_INT, {"site"}, NULL, "cell that a data site belongs to"};

const Variable WALL_ANCHOR = {
    "wall_anchor", NC_DOUBLE, {"wall_point", "axis"}, "um", "place of a wall point"};
const Variable WALL_NORMAL = {"wall_normal",
                              NC_DOUBLE,
                              {"wall_point", "axis"},
                              "1",
                              "unit normal of the wall, into the blood"};
const Variable WALL_AREA = {"wall_area", NC_DOUBLE, {"wall_point"}, "um2", "area of a wall point"};
const Variable WALL_OFFSET = {"wall_offset",
                              NC_DOUBLE,
                              {"wall_point", "axis"},
                              "um",
                              "offset of a wall point at resume_time"};
const Variable WALL_VELOCITY = {"wall_velocity",
                                NC_DOUBLE,
                                {"wall_point", "axis"},
                                SPEED,
                                "velocity of a wall point at resume_time"};

const Variable WALL_MEMORY = {"wall_memory",
                              NC_DOUBLE,
                              {"wall_point", "axis"},
                              SPEED,
                              "fading sum of the earlier offsets of a wall point, over the step"};

const Variable MEAN_U = {"mean_u", NC_DOUBLE, {"time", "y"}, SPEED, "mean of u over x and z"};
const Variable MEAN_W = {"mean_w", NC_DOUBLE, {"time", "y"}, SPEED, "mean of w over x and z"};
const Variable SECTION_U = {"section_u", NC_FLOAT, {"time", "y", "z"}, SPEED, "mean of u over x"};
const Variable POSITION = {"position",
                           NC_DOUBLE,
                           {"time", "site", "axis"},
                           "um",
                           "position of a data site, not folded into the box"};
const Variable VELOCITY = {
    "velocity", NC_FLOAT, {"time", "site", "axis"}, SPEED, "velocity of a data site"};

const Variable FIELD_TIME = {"field_time",
                             NC_DOUBLE,
                             {"field_time"},
                             "us",
                             "simulated time of the fields; NaN until they are written",
                             .has_gaps = true};
const Variable FIELD[FIELDS] = {
    {"u", NC_DOUBLE, {"field_time", "y", "z", "x_face"}, SPEED, "fluid velocity along x"},
    {"v", NC_DOUBLE, {"field_time", "y_face", "z", "x"}, SPEED, "fluid velocity along y"},
    {"w", NC_DOUBLE, {"field_time", "y", "z_face", "x"}, SPEED, "fluid velocity along z"},
    {"p", NC_DOUBLE, {"field_time", "y", "z", "x"}, "kPa", "pressure, less the driving gradient"}};

const Variable RESUME_TIME = {"resume_time",
                              NC_DOUBLE,
                              {0},
                              "us",
                              "time of the state to go on from; NaN until it is written",
                              .has_gaps = true};
const Variable RESUME_IN_MOTION = {"resume_in_motion",
                                   NC_INT,
                                   {0},
                                   NULL,
                                   "whether the bodies are as the solver left them",
                                   "no yes"};
const Variable RESUME_BASE = {"resume_base",
                              NC_DOUBLE,
                              {"site", "axis"},
                              "um",
                              "position of a data site at the last refresh"};
const Variable RESUME_VELOCITY = {
    "resume_velocity", NC_DOUBLE, {"site", "axis"}, SPEED, "velocity of a data site, unrounded"};
const Variable RESUME_PRESSURE = {"resume_pressure",
                                  NC_DOUBLE,
                                  {"pressure_row", "x_mode", "z_mode", "complex"},
                                  "kPa",
                                  "Fourier coefficients of the pressure"};

double schema_get(const Parameter *parameter, const void *owner) {
    const void *field = (const char *)owner + parameter->offset;
    return parameter->variable.type == NC_INT ? *(const int *)field : *(const double *)field;
}

static void check_range(const Parameter *parameter, double value, const char *where) {
    const char *units = parameter->variable.units;
    REQUIRE(value >= parameter->least && value <= parameter->most &&
                (parameter->variable.type != NC_INT || value == floor(value)),
            "%s: %s is %g, outside the limits of %g to %g%s%s", where, parameter->variable.name,
            value, parameter->least, parameter->most, units ? " " : "", units ? units : "");
}

void schema_set(const Parameter *parameter, void *owner, double value, const char *where) {
    check_range(parameter, value, where);
    void *field = (char *)owner + parameter->offset;
    if (parameter->variable.type == NC_INT)
        *(int *)field = (int)value;
    else
        *(double *)field = value;
}

void schema_check(const Parameter *table, const void *owner, const char *where) {
    for (const Parameter *p = table; p->variable.name; p++)
        check_range(p, schema_get(p, owner), where);
}

void schema_check_grid(const double cells[3]) {
    for (int a = 0; a < 3; a++)
        REQUIRE(cells[a] >= FEWEST_GRID_CELLS && cells[a] <= MOST_GRID_CELLS,
                "the grid has %.6g cells along %c, outside the limits of %d to %d", cells[a],
                "xyz"[a], FEWEST_GRID_CELLS, MOST_GRID_CELLS);
    REQUIRE(cells[0] * cells[1] * cells[2] <= MOST_GRID_POINTS,
            "a grid of %g x %g x %g cells is above the limit of %g in all", cells[0], cells[1],
            cells[2], MOST_GRID_POINTS);
}

static uint64_t hash_table(uint64_t hash, const Parameter *table, const void *owner) {
    for (const Parameter *p = table; p->variable.name; p++) {
        const double value = schema_get(p, owner);
        hash = random_hash(hash, &value, sizeof value);
    }
    return hash;
}

uint64_t schema_hash(const Scene *scene) {
    uint64_t hash = random_hash(0, scene->domain.n, sizeof scene->domain.n);
    hash = hash_table(hash, DOMAIN_PARAMETERS, &scene->domain);
    hash = hash_table(hash, WALL_PARAMETERS, &scene->wall);
    hash = hash_table(hash, FRAME_PARAMETERS, &scene->frame);
    for (int c = 0; c < scene->cell_count; c++)
        hash = hash_table(hash, CELL_PARAMETERS, &scene->cells[c]);
    hash = random_hash(hash, scene->wall.anchor, (size_t)scene->wall.count * sizeof(Vec));
    hash = random_hash(hash, scene->frame.mean_u, (size_t)scene->domain.n[1] * sizeof(double));
    hash = random_hash(hash, scene->frame.mean_w, (size_t)scene->domain.n[1] * sizeof(double));
    return random_hash(hash, scene->frame.position, (size_t)scene->site_count * sizeof(Vec));
}

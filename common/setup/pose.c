#include "setup/pose.h"

#include <ctype.h>
#include <stddef.h>

#include "base/fail.h"
#include "base/memory.h"
#include "gaps/crossing.h"
#include "models/shape.h"
#include "packing/pose.h"
#include "scene/record.h"
#include "setup/material.h"

static const double MOST_STRETCH = 10, FARTHEST = 1e6;

/* The default sites are dense enough for a rigid cell that is stretched by this factor. */
static const double TOLERATED_STRETCH = 1.25;

const Option POSE_OPTIONS[] = {
    {"--at", OPTION_VECTOR, "X,Y,Z", "the centre", DIM_LENGTH, .required = true},
    {"--stretch", OPTION_VECTOR, "A,B,C",
     "factors along x, y and z for the cell, but not its stress-free shape, before any rotation",
     DIM_NUMBER, SIGN_POSITIVE, .fallback = "1,1,1"},
    {"--rotate", OPTION_TEXT, "AXIS:ANGLE",
     "turn the cell, whose short axis is y at first, about x, y, z or a vector: x:1rad, "
     "1,0,1:90deg",
     .repeats = true},
    {"--pull", OPTION_QUANTITY, "Q",
     "stretch the cell along x with this force on each end, as optical tweezers do", DIM_FORCE,
     SIGN_NOT_NEGATIVE, .fallback = "0"},
    {0},
};

static Matrix read_rotation(const char *text) {
    const char *colon = strchr(text, ':');
    char axis_text[128] = {0};
    REQUIRE(colon && colon - text < (ptrdiff_t)sizeof axis_text,
            "--rotate '%s' is not an axis and an angle, such as x:90deg", text);
    memcpy(axis_text, text, (size_t)(colon - text));
    const int letter = tolower((unsigned char)text[0]) - 'x';
    Vec axis = vec(0, 0, 0);
    if (colon - text == 1 && letter >= 0 && letter < 3)
        axis.at[letter] = 1;
    else if (strchr(axis_text, ','))
        axis = vec_unit(units_parse_vector(axis_text, DIM_NUMBER, "--rotate"));
    REQUIRE(vec_norm(axis) > 0.5,
            "--rotate '%s' has no axis; give x, y, z or a vector before the colon", text);
    return matrix_rotation(axis, units_parse(colon + 1, DIM_ANGLE, "--rotate"));
}

/* A rigid cell stays stretched, so it gets the sites of a grid that is finer by the returned
 * factor. */
static double site_refinement(const Args *args, Vec stretch) {
    const double longest = fmin(fmax(stretch.x, fmax(stretch.y, stretch.z)), MOST_STRETCH);
    return material_motion(args) == MOTION_FLEXIBLE ? 1 : fmax(1, longest / TOLERATED_STRETCH);
}

void pose_add_cell(Scene *scene, const Args *args, CellKind kind) {
    const Vec stretch = args_vector(args, "--stretch");
    const Domain *domain = &scene->problem.domain;
    Cell cell = material_cell(args, kind, domain, domain->spacing / site_refinement(args, stretch));
    Pose pose = {args_vector(args, "--at"), matrix_diagonal(stretch)};
    for (int a = 0; a < 3; a++) {
        REQUIRE(stretch.at[a] <= MOST_STRETCH && stretch.at[a] >= 1 / MOST_STRETCH,
                "--stretch %g is outside the limits of %g to %g", stretch.at[a], 1 / MOST_STRETCH,
                MOST_STRETCH);
        REQUIRE(fabs(pose.centre.at[a]) <= FARTHEST, "--at %g um is beyond the limit of %g um",
                pose.centre.at[a], FARTHEST);
        cell.volume_ratio *= stretch.at[a];
    }
    const char *rotation;
    for (int i = 0; (rotation = args_repeat(args, "--rotate", i)); i++)
        pose.map = matrix_product(read_rotation(rotation), pose.map);
    cell.pull = args_quantity(args, "--pull");
    REQUIRE(cell.pull == 0 || !cell_is_rigid(&cell), "--pull cannot stretch a rigid cell");
    cell.pull_axis = cell.pull > 0 ? vec_unit(pose.map.row[0]) : vec(0, 0, 0);
    cell_check(&cell, "the cell");
    Vec *points = shape_placed_points(&cell);
    pose_points(pose, points, cell.sites.data, points);
    scene_add_cells(scene, &cell, 1, points);
    free(points);
    crossing_check_new(scene, scene->problem.cell_count - 1);
}

#include "setup/change.h"

#include "base/fail.h"
#include "base/memory.h"
#include "gaps/crossing.h"
#include "models/shape.h"
#include "rbf/resample.h"
#include "scene/bonds.h"
#include "setup/domain.h"
#include "setup/material.h"
#include "setup/regrid.h"
#include "setup/selection.h"

const Option REGRID_OPTIONS[] = {
    {"--spacing", OPTION_QUANTITY, "H",
     "put the cells, the walls and the flow on a grid of this spacing, with sites to suit it",
     DIM_LENGTH, SIGN_POSITIVE},
    {0},
};

const Option CHANGE_OPTIONS[] = {
    {"--pull", OPTION_QUANTITY, "Q", "the force of the tweezers on each end; 0 releases them",
     DIM_FORCE, SIGN_NOT_NEGATIVE},
    {"--flexible", OPTION_FLAG, NULL, "give a rigid or fixed cell a membrane"},
    {"--new-label", OPTION_TEXT, "NAME", "the label to give them; an empty one is none",
     .may_be_empty = true},
    {0},
};

/* Returns the direction on the stress-free shape that lies along x at `points`: the first row of
 * the least-squares linear map between the two. The shape's coordinate axes are its principal
 * axes. */
static Vec pull_axis_along_x(const Cell *cell, const Vec *points) {
    Vec *rest = shape_points(cell), product = vec(0, 0, 0), squares = product;
    const double middle = vec_mean(points, cell->sites.data).x;
    for (int i = 0; i < cell->sites.data; i++)
        for (int a = 0; a < 3; a++) {
            product.at[a] += (points[i].x - middle) * rest[i].at[a];
            squares.at[a] += rest[i].at[a] * rest[i].at[a];
        }
    free(rest);
    return vec_unit(vec(product.x / squares.x, product.y / squares.y, product.z / squares.z));
}

/* A cell that is already in tweezers keeps its pull axis. Otherwise a new pull acts along x. */
static void change_cell(Cell *cell, const Vec *points, const Args *args, const Domain *domain) {
    const double pull = args_quantity_or(args, "--pull", cell->pull);
    if (pull > 0 && cell->pull == 0)
        cell->pull_axis = pull_axis_along_x(cell, points);
    cell->pull = pull;
    material_change(cell, args, domain);
    REQUIRE(cell->pull == 0 || !cell_is_rigid(cell),
            "--pull cannot stretch a rigid cell; choose other cells, or give --pull 0");
    material_label(cell, args, "--new-label");
}

/* Replaces the cells by `changed`, resampled to their new counts of data sites. */
static void change_sites(Scene *scene, const Cell *changed) {
    Problem *problem = &scene->problem;
    const Cell *before = problem->cells;
    int64_t sites = 0;
    for (int c = 0; c < problem->cell_count; c++)
        sites += changed[c].sites.data;
    REQUIRE(sites <= MOST_SITES, "the cells have more than the limit of %d data sites in all",
            MOST_SITES);
    memory_require(96.0 * (double)sites, "this scene");
    Vec *position = NEW(Vec, sites), *velocity = NEW(Vec, sites);
    problem->site_count = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        const int from = before[c].first_site, to = problem->site_count, old = before[c].sites.data,
                  count = changed[c].sites.data;
        resample(scene->frame.position + from, old, position + to, count);
        resample(scene->frame.velocity + from, old, velocity + to, count);
        bonds_resample(&scene->frame, &before[c], count);
        problem->cells[c] = changed[c];
        problem->cells[c].first_site = to;
        problem->site_count += count;
    }
    scene_discard_state(scene);
    COPY(scene->frame.position, position, sites);
    COPY(scene->frame.velocity, velocity, sites);
    FREE_ALL(position, velocity);
}

/* Changes the selected cells of the feed, and returns their count. */
static int change_feed(const Problem *problem, const Args *args) {
    int count = 0;
    for (Cell *cell = problem->feed.cells; cell < problem->feed.cells + problem->feed.count;
         cell++) {
        if (!selection_includes_feed_cell(cell, args))
            continue;
        const int sites = cell->sites.data;
        change_cell(cell, problem->feed.points + cell->first_site, args, &problem->domain);
        REQUIRE(cell->sites.data == sites && cell->motion != MOTION_FIXED && cell->pull == 0,
                "the cells that are yet to enter cannot take --data, --fixed or --pull; choose "
                "others with --cell, or use cell-gen opening");
        count++;
    }
    return count;
}

/* Breaks the bonds of cells whose stress-free shape changes: receptors lie evenly on that shape, so
 * they all move. */
static void break_moved_bonds(Scene *scene, const Cell *changed) {
    const Cell *cells = scene->problem.cells;
    int64_t first = 0;
    int lost = 0;
    for (int c = 0; c < scene->problem.cell_count; first += cells[c++].receptors)
        if (changed[c].stress_free != cells[c].stress_free)
            lost += bonds_free_receptors(&scene->frame, first, cells[c].receptors);
    if (lost == 0)
        return;
    note("%d bonds are broken, as another stress-free shape moves the receptors", lost);
    scene_discard_state(scene);
}

static void change_cells(Scene *scene, const Args *args) {
    Problem *problem = &scene->problem;
    int count = 0, count_by_motion[MOTIONS] = {0};
    bool *chosen = selection_of_cells(problem, args, &count), needs_rebuild = false,
         ratio_changed = false;
    REQUIRE(change_feed(problem, args) + count > 0, "the scene has no %s to change",
            selection_is_given(args) ? "such cell" : "cell");
    Cell *changed = NEW(Cell, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++) {
        const Cell *cell = &problem->cells[c];
        changed[c] = *cell;
        if (chosen[c])
            change_cell(&changed[c], scene_positions(scene, c), args, &problem->domain);
        count_by_motion[changed[c].motion] += chosen[c];
        ratio_changed |= changed[c].viscosity_ratio != cell->viscosity_ratio;
        needs_rebuild |=
            changed[c].sites.data != cell->sites.data || changed[c].motion != cell->motion;
    }
    REQUIRE(count_by_motion[MOTION_FIXED] < count || count == 0 ||
                !args_given(args, "--body-force"),
            "--body-force cannot move a fixed cell; give --rigid or --flexible too");
    if (count_by_motion[MOTION_FLEXIBLE] == 0 && count > 0)
        material_note_unused(args, false);
    break_moved_bonds(scene, changed);
    if (needs_rebuild || (count > 0 && args_any_given(args, MATERIAL_OPTIONS)))
        frame_forget_stresses(&scene->frame, false);
    if (needs_rebuild)
        change_sites(scene, changed);
    else
        COPY(problem->cells, changed, problem->cell_count);
    scene->state.impedance_ratio = ratio_changed ? NAN : scene->state.impedance_ratio;
    FREE_ALL(chosen, changed);
}

static void resample_feed(Feed *feed, double before, double after) {
    Cell *changed = NEW(Cell, feed->count);
    feed->site_count = 0;
    for (int c = 0; c < feed->count; c++) {
        changed[c] = feed->cells[c];
        material_follow_spacing(&changed[c], before, after);
        changed[c].first_site = feed->site_count;
        feed->site_count += changed[c].sites.data;
        REQUIRE(feed->site_count <= MOST_SITES,
                "the inlets' cells have more than the limit of %d data sites", MOST_SITES);
    }
    Vec *points = NEW(Vec, feed->site_count);
    for (int c = 0; c < feed->count; c++)
        resample(feed->points + feed->cells[c].first_site, feed->cells[c].sites.data,
                 points + changed[c].first_site, changed[c].sites.data);
    FREE_ALL(feed->cells, feed->points);
    feed->cells = changed;
    feed->points = points;
}

static void change_spacing(Reader *source, double spacing) {
    Scene *scene = &source->scene;
    Problem *problem = &scene->problem;
    const double before = problem->domain.spacing;
    regrid_scene(source, spacing);
    if (problem->domain.spacing == before)
        return;
    resample_feed(&problem->feed, before, problem->domain.spacing);
    Cell *changed = NEW(Cell, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++) {
        changed[c] = problem->cells[c];
        material_follow_spacing(&changed[c], before, problem->domain.spacing);
    }
    if (problem->cell_count > 0)
        change_sites(scene, changed);
    free(changed);
    const char *crossing = crossing_find(problem, NULL, scene->frame.position, 0);
    REQUIRE(!crossing,
            "on the new grid, %s; go there by a spacing between the two, with a short run on it",
            crossing);
}

void change_scene(Reader *source, const Args *args) {
    const bool changes_domain = args_any_given(args, DOMAIN_OPTIONS),
               changes_cells =
                   args_any_given(args, MATERIAL_OPTIONS) || args_any_given(args, CHANGE_OPTIONS);
    REQUIRE(changes_cells || !selection_is_given(args),
            "--cell, --kind, --label and --share only choose cells; say what to change in them, "
            "such as --shear-modulus or --new-label");
    if (args_given(args, "--spacing"))
        change_spacing(source, args_quantity(args, "--spacing"));
    if (changes_domain)
        domain_change(source, args);
    if (changes_cells)
        change_cells(&source->scene, args);
    const Problem *problem = &source->scene.problem;
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++)
        cell_follow_medium(problem_any_cell(problem, c), problem->domain.viscosity);
    if (!changes_domain && !changes_cells && !args_given(args, "--spacing"))
        note("no option changes anything; the result is the last frame as it was");
}

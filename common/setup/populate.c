#include "setup/populate.h"

#include "base/fail.h"
#include "base/memory.h"
#include "files/stream.h"
#include "membrane/volume.h"
#include "models/shape.h"
#include "packing/near_wall.h"
#include "packing/pack.h"
#include "packing/rows.h"
#include "packing/seeds.h"
#include "setup/material.h"
#include "setup/positions.h"
#include "setup/spread.h"

const Option POPULATE_OPTIONS[] = {
    {"--count", OPTION_INTEGER, "N", "add this many", .most = MOST_CELLS},
    {"--positions", OPTION_PATH, "FILE.pos", "or those in a HemoCell file, with overlaps relaxed"},
    {"--drop-outside", OPTION_FLAG, NULL,
     "leave out the file's cells whose centres are not in the blood"},
    {0},
};

const Option HEMATOCRIT_OPTIONS[] = {
    {"--hematocrit", OPTION_QUANTITY, "N",
     "or pack red cells until they are this share of the blood, up to 0.45", DIM_NUMBER,
     SIGN_NOT_NEGATIVE},
    {0},
};

const Option FRACTION_OPTIONS[] = {
    {"--volume-fraction", OPTION_QUANTITY, "N",
     "or pack them until their kind is this share of the fluid, up to 0.45", DIM_NUMBER,
     SIGN_NOT_NEGATIVE},
    {0},
};

const Option SCATTER_OPTIONS[] = {
    {"--scatter", OPTION_FLAG, NULL,
     "spread the count evenly through the blood, not along the wall"},
    {0},
};

/* Volume fractions of red cells and of all cells. Platelets, and rounding to whole cells, may take
 * the total a little past MOST_HEMATOCRIT. */
static const double MOST_HEMATOCRIT = 0.45, MOST_VOLUME_FRACTION = 0.53;

/* The volume of cells like `cell` that bring their kind to the fraction of `option`. */
static double volume_for_fraction(const Problem *problem, const Cell *cell, const Args *args,
                                  const char *option) {
    const double fraction = args_quantity(args, option),
                 present = shape_kept_fraction(problem, cell->kind),
                 one = shape_kept_volume(cell) / problem_blood_volume(problem),
                 count = round((fraction - present) / one);
    REQUIRE(fraction <= MOST_HEMATOCRIT,
            "%s %g is above the limit of %g; it is a fraction, or a percentage with %%", option,
            fraction, MOST_HEMATOCRIT);
    REQUIRE(count >= 0, "the %s is already %.3f",
            cell->kind == KIND_RBC ? "haematocrit" : "volume fraction", present);
    REQUIRE(count > 0 || fraction == 0 || present > 0,
            "%s %g is less than half a cell here; one makes %.3f", option, fraction, one);
    REQUIRE(count <= MOST_CELLS, "%s %g needs %.3g cells, above the limit of %d", option, fraction,
            count, MOST_CELLS);
    return (fraction - present) * problem_blood_volume(problem);
}

static bool is_in_blood(const Boundaries *boundaries, Vec point) {
    const Vec size = domain_size(boundaries->domain);
    return bounds_distance(&(Bounds){point, point}, vec(0, 0, 0), &(Bounds){vec(0, 0, 0), size}) ==
               0 &&
           boundaries_distance(boundaries, point) >= 0;
}

static Poses read_poses(const Scene *scene, const Args *args, CellKind kind) {
    const char *name = args_text(args, "--positions");
    stream_check_output(args_text(args, "--output"), name);
    size_t size = 0;
    char *bytes = stream_read_all(name, &size);
    Poses poses = {0};
    positions_parse(bytes, size, name, kind, &poses);
    free(bytes);
    if (poses.uncounted > 0)
        note("'%s' has %d more rows than its count says; the first rows are taken, as in HemoCell",
             name, poses.uncounted);
    Boundaries boundaries = boundaries_closed(&scene->problem);
    const int listed = poses.count;
    poses.count = 0;
    for (int i = 0; i < listed; i++)
        if (is_in_blood(&boundaries, poses.poses[i].centre))
            poses.poses[poses.count++] = poses.poses[i];
    boundaries_free(&boundaries);
    REQUIRE(poses.count == listed || args_given(args, "--drop-outside"),
            "%d of the %d cells in '%s' lie outside the box or behind its wall; enlarge it, or "
            "give --drop-outside",
            listed - poses.count, listed, name);
    if (poses.count < listed)
        note("left out %d of the %d cells in '%s', which lie outside", listed - poses.count, listed,
             name);
    return poses;
}

/* Returns false, and adds nothing, if any of the cells would cross a wall or another cell. */
static bool place_as_given(Placement *placement, const Poses *poses) {
    const int first = placement->count;
    for (int i = 0; i < poses->count; i++) {
        if (!placement_admits(placement, placement->count, poses->poses[i], 0, 0)) {
            placement_truncate(placement, first);
            return false;
        }
        placement_put(placement, placement->count, poses->poses[i]);
    }
    return true;
}

/* Places the cells as given, in rows or near the wall. Returns false if they need packing
 * instead. */
static bool place_without_packing(Placement *placement, const Args *args, const Poses *poses,
                                  Random *random) {
    if (poses->count == 0)
        return true;
    if (poses->poses)
        return place_as_given(placement, poses);
    if (placement->cells->kind == KIND_RBC)
        return args_given(args, "--count") && rows_place(placement, poses->count, random);
    const bool has_wall =
        !placement->scene->problem.domain.periodic || placement->scene->problem.wall.count > 0;
    if (!has_wall || placement->cells->kind != KIND_PLATELET || args_given(args, "--scatter"))
        return false;
    const int placed = near_wall_place(placement, poses->count, random);
    REQUIRE(placed == poses->count,
            "there is room at the wall for only %d of %d platelets; ask for fewer, or settle "
            "the red cells longer",
            placed, poses->count);
    return true;
}

void populate(Scene *scene, const Args *args, CellKind kind) {
    const char *fraction = kind == KIND_RBC ? "--hematocrit" : "--volume-fraction";
    const int ways =
        args_given(args, "--count") + args_given(args, "--positions") + args_given(args, fraction);
    REQUIRE(ways == 1, "give one of --count%s%s and --positions", kind == KIND_PLATELET ? "" : ", ",
            kind == KIND_PLATELET ? "" : fraction);
    args_exclude(args, "--scatter", "--positions");
    REQUIRE(args_given(args, "--positions") || !args_given(args, "--drop-outside"),
            "--drop-outside is for --positions");
    const Cell cell =
        material_cell(args, kind, &scene->problem.domain, scene->problem.domain.spacing);
    Poses poses = {.count = args_count_or(args, "--count", 0)};
    if (args_given(args, "--positions"))
        poses = read_poses(scene, args, kind);
    const bool by_volume = args_given(args, fraction);
    const Population drawn =
        spread_draw(args, &cell, &scene->problem.domain, by_volume ? -1 : poses.count,
                    by_volume ? volume_for_fraction(&scene->problem, &cell, args, fraction) : 0);
    poses.count = drawn.count;
    const double volume_fraction =
        1 - (placement_free_volume(scene) - drawn.volume) / problem_blood_volume(&scene->problem);
    REQUIRE(volume_fraction <= MOST_VOLUME_FRACTION,
            "%d cells (%s) do not fit: cells would be %.0f%% of the blood, and the limit is %.0f%%",
            poses.count, KIND_NAMES[kind], 100 * volume_fraction, 100 * MOST_VOLUME_FRACTION);

    Random random = random_start(args_integer(args, "--seed"), KIND_NAMES[kind]);
    Placement placement = placement_open(scene, drawn.cells, poses.count);
    if (place_without_packing(&placement, args, &poses, &random)) {
        placement_close(&placement);
    } else {
        poses.poses = poses.poses ? poses.poses : seeds_scatter(&placement, poses.count, &random);
        pack_grow(&placement, poses.poses, poses.count, &random);
    }
    FREE_ALL(poses.poses, drawn.cells);
    if (kind != KIND_RBC && by_volume)
        note("added %d; their volume fraction is %.4f", poses.count,
             shape_kept_fraction(&scene->problem, (int)kind));
    if (kind == KIND_RBC)
        note("added %d red cell%s; the haematocrit is %.4f", poses.count,
             poses.count == 1 ? "" : "s",
             volume_hematocrit(&scene->problem, scene->frame.position));
}

/* blood-init: fills a scene with red cells, lets them settle, and adds platelets. */
#include "base/memory.h"
#include "cli/tool.h"
#include "job/starts.h"

#include "cli/inputs.h"
#include "setup/material.h"
#include "setup/populate.h"
#include "setup/spread.h"
#include "setup/tiling.h"

static const Option SEED_OPTIONS[] = {
    {"--seed", OPTION_INTEGER, "N", "the seed of the random numbers", .most = INT64_MAX,
     .fallback = "1"},
    {0},
};

static int add_cells(const Args *args) {
    /* Packing needs no operators, but accepts --operators so that a script can pass it to every
     * tool. */
    operator_cache_close(inputs_operators(args));
    Reader source;
    inputs_open_scene(args, &source);
    populate(&source.scene, args, *(const CellKind *)args->command->detail);
    inputs_save_scene(args, &source.scene, &source);
    reader_close(&source);
    return 0;
}

static int tile(const Args *args) {
    Reader source;
    inputs_open_scene(args, &source);
    Scene scene = tiling_scene(&source, args);
    inputs_save_scene(args, &scene, &source);
    scene_free(&scene);
    reader_close(&source);
    return 0;
}

static int settle(const Args *args) {
    return job_end(starts_run(job_begin(args)));
}

static const Command COMMANDS[] = {
    {"rbcs",
     "Add red cells",
     "[SCENE]",
     1,
     {POPULATE_OPTIONS, HEMATOCRIT_OPTIONS, SEED_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS,
      SPREAD_OPTIONS, OPERATOR_OPTIONS},
     add_cells,
     &(const CellKind){KIND_RBC}},
    {"settle",
     "Let the flow develop, and keep one or more starting scenes",
     "[SCENE]",
     1,
     {JOB_OPTIONS, STARTS_OPTIONS, OPERATOR_OPTIONS},
     settle},
    {"platelets",
     "Add platelets, by default near the wall",
     "[SCENE]",
     1,
     {POPULATE_OPTIONS, SCATTER_OPTIONS, SEED_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS,
      SPREAD_OPTIONS, OPERATOR_OPTIONS},
     add_cells,
     &(const CellKind){KIND_PLATELET}},
    {"wbcs",
     "Add white cells, spread through the blood",
     "[SCENE]",
     1,
     {POPULATE_OPTIONS, FRACTION_OPTIONS, SEED_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS,
      SPREAD_OPTIONS, OPERATOR_OPTIONS},
     add_cells,
     &(const CellKind){KIND_WBC}},
    {"spheres",
     "Add capsules, drops or rigid spheres, spread through the fluid",
     "[SCENE]",
     1,
     {POPULATE_OPTIONS, FRACTION_OPTIONS, SEED_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS,
      SPREAD_OPTIONS, OPERATOR_OPTIONS},
     add_cells,
     &(const CellKind){KIND_SPHERE}},
    {"tile", "Repeat a scene across its periodic faces", "[SCENE]", 1, {TILING_OPTIONS}, tile},
};

int main(int argc, char **argv) {
    static const Tool tool = {"blood-init", "Fill a scene with blood", "command", COMMANDS,
                              LENGTH(COMMANDS)};
    return tool_main(&tool, argc, argv);
}

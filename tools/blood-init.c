/* blood-init: fills a scene with red cells, lets them settle, and adds platelets. */
#include "base/fail.h"
#include "base/memory.h"
#include "base/tool.h"
#include "membrane/shape.h"
#include "rbf/store.h"
#include "scene/writer.h"
#include "setup/material.h"
#include "setup/platelets.h"
#include "setup/rows.h"
#include "setup/starts.h"

static const Option COUNT_OPTIONS[] = {
    {"--count", OPTION_INTEGER, "N", "how many to add", .most = MOST_CELLS, .required = true},
    {0},
};

static const Option SEED_OPTIONS[] = {
    {"--seed", OPTION_INTEGER, "N", "the seed of the random numbers", .most = INT64_MAX, .fallback = "1"},
    {0},
};

static int populate(const Args *args) {
    const CellKind kind = *(const CellKind *)args->command->detail;
    const int count = (int)args_integer(args, "--count");
    Reader source;
    writer_open_source(args, &source);
    Scene *scene = &source.scene;
    const Cell cell = material_cell(args, kind, scene->domain.spacing);
    Random random = random_start(args_integer(args, "--seed"), KIND_NAMES[kind]);
    Crowd crowd = crowd_open(scene, &cell, count);
    if (kind == KIND_RBC)
        REQUIRE(rows_place(&crowd, count, &random), "%d red cells do not fit", count);
    else
        platelets_place_at_wall(&crowd, count, &random);
    crowd_close(&crowd);
    writer_save(args, scene, &source);
    reader_close(&source);
    return 0;
}

static int settle(const Args *args) {
    return job_end(starts_run(job_begin(args)));
}

static const Command COMMANDS[] = {
    {"rbcs", "Add red cells", "[SCENE]", 1, {COUNT_OPTIONS, SEED_OPTIONS, MATERIAL_OPTIONS, STORE_OPTIONS}, populate, &(const CellKind){KIND_RBC}},
    {"settle", "Let the flow develop, and keep one or more starting scenes", "[SCENE]", 1, {JOB_OPTIONS, STARTS_OPTIONS, SEED_OPTIONS, STORE_OPTIONS}, settle},
    {"platelets", "Add platelets near the wall", "[SCENE]", 1, {COUNT_OPTIONS, SEED_OPTIONS, MATERIAL_OPTIONS, STORE_OPTIONS}, populate, &(const CellKind){KIND_PLATELET}},
};

int main(int argc, char **argv) {
    static const Tool tool = {"blood-init", "Fill a scene with blood", "command", COMMANDS, LENGTH(COMMANDS)};
    return tool_main(&tool, argc, argv);
}

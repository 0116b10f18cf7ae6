#include "cli/inputs.h"

#include "adhesion/receptors.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "files/checksums.h"
#include "files/stream.h"
#include "scene/driving.h"
#include "scene/writer.h"

const Option OPERATOR_OPTIONS[] = {
    {"--operators", OPTION_PATH, "FILE|DIR", "look here for operator files before the cache",
     .repeats = true, .unrecorded = true},
    {0},
};

const Option RANGE_OPTIONS[] = {
    {"--from", OPTION_QUANTITY, "T", "leave out the frames before this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the first", .example = "17ms"},
    {"--to", OPTION_QUANTITY, "T", "leave out the frames after this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the last", .example = "60ms"},
    {0},
};

const Option CHOICE_OPTIONS[] = {
    {"--time", OPTION_QUANTITY, "T", "take the frame nearest to this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the last frame", .example = "40ms"},
    {"--all", OPTION_FLAG, NULL, "take every frame, into numbered files"},
    {0},
};

OperatorCache *inputs_operators(const Args *args) {
    OperatorCache *cache = operator_cache_open();
    const char *name;
    for (int i = 0; (name = args_repeat(args, "--operators", i)); i++)
        operator_cache_offer(cache, name);
    return cache;
}

void inputs_open_runs(Trajectory *trajectory, const Args *args) {
    const char *const only = args_input(args);
    trajectory_open(trajectory, args->operand_count > 1 ? args->operands : &only,
                    max_int(1, args->operand_count), inputs_operators(args));
}

void inputs_keep_range(Trajectory *trajectory, const Args *args) {
    REQUIRE(trajectory_keep_between(trajectory, args_quantity_or(args, "--from", 0),
                                    args_quantity_or(args, "--to", 1e30)),
            "no frame lies between --from and --to; '%s'%s from %s to %s",
            trajectory->reader.file.name,
            trajectory->run_count > 1 ? " and those before it run" : " runs",
            units_show_time(trajectory->times[trajectory->first]).text,
            units_show_time(trajectory->times[trajectory->last]).text);
}

void inputs_open_frames(Trajectory *trajectory, const Args *args) {
    inputs_open_runs(trajectory, args);
    inputs_keep_range(trajectory, args);
}

void inputs_open_cells(Trajectory *trajectory, const Args *args) {
    inputs_open_frames(trajectory, args);
    trajectory_keep_label(trajectory,
                          args_given(args, "--label") ? args_text(args, "--label") : NULL);
}

void inputs_choose_frames(Trajectory *trajectory, const Args *args) {
    args_exclude(args, "--time", "--all");
    if (!args_given(args, "--all"))
        trajectory_keep_nearest(
            trajectory, args_quantity_or(args, "--time", trajectory->times[trajectory->last]));
}

void inputs_open_scene(const Args *args, Reader *source) {
    stream_check_output(args_text(args, "--output"), args_input(args));
    reader_open(source, args_input(args));
    reader_note_unfinished(source);
}

void inputs_add_history(const Args *args, Scene *scene) {
    Provenance *provenance = &scene->provenance;
    char *line = args_history(args, false);
    text_append(&provenance->history, "%s%s",
                provenance->history && *provenance->history ? "\n" : "", line);
    FREE_ALL(line, provenance->options);
    provenance->options = args_history(args, true);
    if (checksums_text())
        text_append(&provenance->checksums, "%s", checksums_text());
}

void inputs_save_scene(const Args *args, Scene *scene, const Reader *source) {
    inputs_add_history(args, scene);
    driving_estimate_gradient(&scene->problem);
    receptors_provide(scene);
    Output output = stream_output(args_text(args, "--output"));
    writer_save(output.path, output.name, scene, source);
    stream_finish(&output);
}

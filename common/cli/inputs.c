#include "cli/inputs.h"

#include <stdlib.h>

#include "base/fail.h"
#include "files/stream.h"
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

void inputs_open_frames(Trajectory *trajectory, const Args *args, const char *name) {
    trajectory_open(trajectory, name, inputs_operators(args));
    const Reader *reader = &trajectory->reader;
    REQUIRE(trajectory_keep_between(trajectory, args_quantity_or(args, "--from", 0),
                                    args_quantity_or(args, "--to", 1e30)),
            "no frame lies between --from and --to; '%s' runs from %s to %s", reader->file.name,
            units_show_time(reader->times[0]).text,
            units_show_time(reader->times[reader->frames - 1]).text);
}

void inputs_choose_frames(Trajectory *trajectory, const Args *args) {
    args_exclude(args, "--time", "--all");
    if (!args_given(args, "--all"))
        trajectory_keep_nearest(
            trajectory,
            args_quantity_or(args, "--time", trajectory->reader.times[trajectory->last]));
}

void inputs_open_scene(const Args *args, Reader *source) {
    stream_check_output(args_text(args, "--output"), args_input(args));
    reader_open(source, args_input(args));
}

void inputs_add_history(const Args *args, Scene *scene) {
    char *line = args_history(args);
    scene_add_history(scene, line);
    free(line);
}

void inputs_save_scene(const Args *args, Scene *scene, const Reader *source) {
    inputs_add_history(args, scene);
    Output output = stream_output(args_text(args, "--output"));
    writer_save(output.path, output.name, scene, source);
    stream_finish(&output);
}

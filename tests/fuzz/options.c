/* The input is a command line, with one word on each line. */
#include "fuzz.h"
#include "job/job.h"
#include "models/kind.h"
#include "setup/domain.h"
#include "setup/material.h"
#include "setup/pose.h"

enum { MOST_WORDS = 40 };

static const Command COMMANDS[] = {
    {"domain", "", "", 0, {GRID_OPTIONS, DOMAIN_OPTIONS}},
    {"rbc", "", "", 1, {POSE_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS}},
    {"step", "", "", 1, {JOB_OPTIONS}},
};

typedef struct {
    char *words[MOST_WORDS + 1];
    int count;
    Args args;
} Trial;

static void parse(void *context) {
    static const Tool tool = {"fuzz", "", "command", COMMANDS, LENGTH(COMMANDS)};
    Trial *trial = context;
    const Args *args = &trial->args;
    options_parse(&trial->args, &tool, trial->count, trial->words);
    if (!args->command)
        return;
    free(args_history(args, true));
    if (args->command == &COMMANDS[0]) {
        Scene scene = domain_scene(args);
        scene_free(&scene);
    } else if (args->command == &COMMANDS[1] && !args_given(args, "--shape") &&
               !args_given(args, "--stress-free") && args_choice(args, "--preset") != PRESET_REAL) {
        /* Those read files, and the cache. */
        material_cell(args, KIND_RBC, &(Domain){.viscosity = 1}, PAPER_SPACING);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_copy(data, size), *rest = text;
    Trial trial = {{"fuzz"}, 1};
    while (rest && *rest && trial.count < MOST_WORDS)
        trial.words[trial.count++] = strsep(&rest, "\n");
    fail_attempt(parse, &trial);
    options_free(&trial.args);
    free(text);
    return 0;
}

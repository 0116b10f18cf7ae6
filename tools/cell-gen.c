/* cell-gen: makes a scene, and adds or removes one body at a time. */
#include "base/fail.h"
#include "base/memory.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "files/stream.h"
#include "setup/domain.h"
#include "setup/endothelium.h"
#include "setup/material.h"
#include "setup/pose.h"
#include "setup/vessel.h"

static const Option REMOVE_OPTIONS[] = {
    {"--kind", OPTION_CHOICE, CHOICES_OF(KIND_LIST), "the kind of cell to remove",
     .required = true},
    {0},
};

typedef struct {
    void (*apply)(Reader *source, const Args *args);
    CellKind kind;
} Edit;

static int make_domain(const Args *args) {
    Scene scene = domain_scene(args);
    stream_check_output(args_text(args, "--output"), NULL);
    inputs_save_scene(args, &scene, NULL);
    scene_free(&scene);
    return 0;
}

static void add_cell(Reader *source, const Args *args) {
    const Edit *edit = args->command->detail;
    pose_add_cell(&source->scene, args, edit->kind);
}

static void add_endothelium(Reader *source, const Args *args) {
    endothelium_add(&source->scene, args);
}

static void remove_cells(Reader *source, const Args *args) {
    if (scene_remove_cells(&source->scene, (CellKind)args_choice(args, "--kind")) == 0)
        note("the scene has no %s to remove", args_text(args, "--kind"));
}

static int edit_scene(const Args *args) {
    const Edit *edit = args->command->detail;
    Reader source;
    inputs_open_scene(args, &source);
    edit->apply(&source, args);
    inputs_save_scene(args, &source.scene, &source);
    reader_close(&source);
    return 0;
}

#define ADD_CELL(ID, name, description)                                                            \
    {name,                                                                                         \
     "Add " description,                                                                           \
     "[SCENE]",                                                                                    \
     1,                                                                                            \
     {POSE_OPTIONS, MATERIAL_OPTIONS},                                                             \
     edit_scene,                                                                                   \
     &(const Edit){add_cell, KIND_##ID}},

static const Command COMMANDS[] = {
    {"domain", "Make a box of fluid", "", 0, {DOMAIN_OPTIONS}, make_domain},
    KIND_LIST(ADD_CELL){"endothelium",
                        "Add a wall above the bottom of the box",
                        "[SCENE]",
                        1,
                        {ENDOTHELIUM_OPTIONS},
                        edit_scene,
                        &(const Edit){add_endothelium}},
    {"vessel",
     "Add a tube, or a wall from an STL file, along x",
     "[SCENE]",
     1,
     {VESSEL_OPTIONS},
     edit_scene,
     &(const Edit){vessel_add}},
    {"remove",
     "Remove all cells of one kind",
     "[SCENE]",
     1,
     {REMOVE_OPTIONS},
     edit_scene,
     &(const Edit){remove_cells}},
};

int main(int argc, char **argv) {
    static const Tool tool = {"cell-gen", "Make a scene, and add or remove its bodies", "command",
                              COMMANDS, LENGTH(COMMANDS)};
    return tool_main(&tool, argc, argv);
}

/* cell-gen: makes a scene, and adds, changes or removes its bodies. */
#include "base/fail.h"
#include "base/memory.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "files/stream.h"
#include "setup/activation.h"
#include "setup/change.h"
#include "setup/domain.h"
#include "setup/endothelium.h"
#include "setup/injury.h"
#include "setup/material.h"
#include "setup/obstacle.h"
#include "setup/opening.h"
#include "setup/pose.h"
#include "setup/selection.h"
#include "setup/solute.h"
#include "setup/source.h"
#include "setup/spread.h"
#include "setup/vessel.h"

typedef struct {
    void (*apply)(Reader *source, const Args *args);
    CellKind kind;
    const char *subject; /* what the first operand names, with an example */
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
    REQUIRE(selection_is_given(args),
            "say which cells to remove, with --cell, --kind, --label or --share");
    int count = 0;
    bool *chosen = selection_of_cells(&source->scene.problem, args, &count);
    scene_remove_cells(&source->scene, chosen);
    free(chosen);
    const Feed *feed = &source->scene.problem.feed;
    bool still_fed = false;
    for (const Cell *cell = feed->cells; cell < feed->cells + feed->count; cell++)
        still_fed |= selection_includes_feed_cell(cell, args);
    if (still_fed)
        note("an inlet still lets such cells in; cell-gen opening changes that");
    if (count == 0)
        note("the scene has no %s to remove", !args_given(args, "--kind") ||
                                                      args_given(args, "--label") ||
                                                      args_given(args, "--cell")
                                                  ? "such cell"
                                                  : args_text(args, "--kind"));
}

static int edit_scene(const Args *args) {
    const Edit *edit = args->command->detail;
    Reader source;
    inputs_open_scene(args, &source);
    const double blood = problem_blood_volume(&source.scene.problem);
    edit->apply(&source, args);
    if (source.grid.spacing == source.scene.problem.domain.spacing &&
        problem_blood_volume(&source.scene.problem) != blood)
        scene_forget_amounts(&source.scene);
    domain_check_images(&source.scene.problem);
    injury_check_walls(&source.scene.problem);
    source_check_places(&source.scene);
    activation_follow_injuries(&source.scene.problem);
    inputs_save_scene(args, &source.scene, &source);
    reader_close(&source);
    return 0;
}

static void change_opening(Reader *source, const Args *args) {
    opening_change(&source->scene, args, args->subject);
}

static void set_solute(Reader *source, const Args *args) {
    solute_set(&source->scene, args);
}

static void add_source(Reader *source, const Args *args) {
    source_add(&source->scene, args);
}

static void set_activation(Reader *source, const Args *args) {
    activation_set(&source->scene, args);
}

/* The first operand is an opening's number or a solute's name, and the second is the scene. */
static int edit_subject(const Args *args) {
    const Edit *edit = args->command->detail;
    REQUIRE(args->operand_count > 0, "say which %s", edit->subject);
    Args rest = *args;
    rest.operands++;
    rest.operand_count--;
    rest.subject = args->operands[0];
    return edit_scene(&rest);
}

#define ADD_CELL(ID, name, description)                                                            \
    {name,                                                                                         \
     "Add " description,                                                                           \
     "[SCENE]",                                                                                    \
     1,                                                                                            \
     {POSE_OPTIONS, NEW_CELL_OPTIONS, MATERIAL_OPTIONS},                                           \
     edit_scene,                                                                                   \
     &(const Edit){add_cell, KIND_##ID}},

static const Command COMMANDS[] = {
    {"domain", "Make a box of fluid", "", 0, {GRID_OPTIONS, DOMAIN_OPTIONS}, make_domain},
    KIND_LIST(ADD_CELL){"endothelium",
                        "Add a wall above the bottom of the box",
                        "[SCENE]",
                        1,
                        {ENDOTHELIUM_OPTIONS},
                        edit_scene,
                        &(const Edit){add_endothelium}},
    {"vessel",
     "Add a tube, a duct, a surface, a chip from its drawing, or a network of tubes",
     "[SCENE]",
     1,
     {VESSEL_OPTIONS},
     edit_scene,
     &(const Edit){vessel_add}},
    {"opening",
     "Say what flows through an opening of the vessel",
     "N [SCENE]",
     2,
     {OPENING_OPTIONS, MATERIAL_OPTIONS, SPREAD_OPTIONS, OPERATOR_OPTIONS},
     edit_subject,
     &(const Edit){change_opening,
                   .subject = "opening, by its number: cell-gen opening 0 --flow-rate 1nL/min"}},
    {"obstacle",
     "Add pillars, or a body from an STL file",
     "[SCENE]",
     1,
     {OBSTACLE_OPTIONS},
     edit_scene,
     &(const Edit){obstacle_add}},
    {"injury",
     "Mark a part of the walls that platelets or white cells bind to",
     "[SCENE]",
     1,
     {INJURY_OPTIONS},
     edit_scene,
     &(const Edit){injury_add}},
    {"solute",
     "Add a solute that the flow carries, such as oxygen; or change one",
     "NAME [SCENE]",
     2,
     {SOLUTE_OPTIONS},
     edit_subject,
     &(const Edit){set_solute,
                   .subject = "solute, by a name: cell-gen solute adp --diffusivity 250um2/s"}},
    {"source",
     "Add a source of a solute, in the fluid, on a wall or at an opening",
     "NAME [SCENE]",
     2,
     {SOURCE_OPTIONS},
     edit_subject,
     &(const Edit){add_source,
                   .subject =
                       "solute, by its name: cell-gen source adp --wall --concentration 2uM"}},
    {"activation",
     "Let platelets activate, by an agonist, by shear and by being bound",
     "[SCENE]",
     1,
     {ACTIVATION_OPTIONS},
     edit_scene,
     &(const Edit){set_activation}},
    {"set",
     "Change the grid, the driving, the fluid or some cells; the rest stays as it is",
     "[SCENE]",
     1,
     {REGRID_OPTIONS, DOMAIN_OPTIONS, SELECTION_OPTIONS, CHANGE_OPTIONS, MATERIAL_OPTIONS},
     edit_scene,
     &(const Edit){change_scene},
     .has_no_defaults = true},
    {"remove",
     "Remove some cells",
     "[SCENE]",
     1,
     {SELECTION_OPTIONS},
     edit_scene,
     &(const Edit){remove_cells}},
};

int main(int argc, char **argv) {
    static const Tool tool = {"cell-gen", "Make a scene, and add, change or remove its bodies",
                              "command", COMMANDS, LENGTH(COMMANDS)};
    return tool_main(&tool, argc, argv);
}

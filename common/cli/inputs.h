/* Inputs that several tools read, and their options: operators, frames, and a scene to change. */
#pragma once

#include "analysis/trajectory.h"
#include "cli/options.h"

/* --operators; --from and --to; --time and --all, for a command that takes one frame by default. */
extern const Option OPERATOR_OPTIONS[], RANGE_OPTIONS[], CHOICE_OPTIONS[];

/* Opens the operator cache, and checks and adds the files that --operators names. */
OperatorCache *inputs_operators(const Args *args);

/* Opens all frames of the operands, which are the scene files of consecutive runs. */
void inputs_open_runs(Trajectory *trajectory, const Args *args);

/* Keeps only the frames between --from and --to. */
void inputs_keep_range(Trajectory *trajectory, const Args *args);

/* inputs_open_runs, then inputs_keep_range. */
void inputs_open_frames(Trajectory *trajectory, const Args *args);

/* inputs_open_frames, with only the cells of any --label. */
void inputs_open_cells(Trajectory *trajectory, const Args *args);

/* Unless --all is given, keeps only the frame nearest to --time, or by default the last. */
void inputs_choose_frames(Trajectory *trajectory, const Args *args);

/* Checks the command's output, and opens its input. */
void inputs_open_scene(const Args *args, Reader *source);

/* Adds the command, and the files that it has read, to the scene's provenance. */
void inputs_add_history(const Args *args, Scene *scene);

/* Writes the scene to --output as one frame, with the fluid of `source` if that is not null. First
 * adds the command to the history, and gives the cells the receptors that the injuries need. */
void inputs_save_scene(const Args *args, Scene *scene, const Reader *source);

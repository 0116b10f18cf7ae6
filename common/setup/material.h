/* A cell's size, sites and material, from the paper's values and the user's options. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

/* NEW_CELL_OPTIONS has --shape and --label. */
extern const Option MATERIAL_OPTIONS[], NEW_CELL_OPTIONS[];

Motion material_motion(const Args *args);

/* Returns a new cell, with its label. Its counts of sites suit a grid of `spacing`. */
Cell material_cell(const Args *args, CellKind kind, const Domain *domain, double spacing);

/* Keeps the cell's volume, and any parameter that no option names. Also reads --flexible. */
void material_change(Cell *cell, const Args *args, const Domain *domain);

/* Sets the cell's label to the text of `option`, if that is given. */
void material_label(Cell *cell, const Args *args, const char *option);

/* Prints a note for each membrane option that was given for a rigid cell. With `gave_shape`, the
 * elastic options set the cell's resting shape, and so get no note. */
void material_note_unused(const Args *args, bool gave_shape);

/* Gives a cell the usual sites of another spacing; or if it had others, as many for each grid
 * cell. */
void material_follow_spacing(Cell *cell, double before, double after);

/* The radius of the largest nucleus that fits in the middle of a new cell. */
double material_room_for_nucleus(const Cell *cell);

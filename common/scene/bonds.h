/* The bonds of a frame and of the state: copying, checking, and updating them when cells change. */
#pragma once

#include "scene/table.h"

/* A run that starts from a frame without a state takes its bonds from that frame. */
void bonds_from_frame(State *state, const Frame *frame);
void bonds_to_frame(const State *state, Frame *frame);

void bonds_release(State *state, int64_t receptor);

/* These reject a bond to a missing injury or site. `where` starts the error message. */
void bonds_check_frame(const Problem *problem, const Frame *frame, const char *where);
void bonds_check_state(const Problem *problem, const State *state, const char *where);

/* Returns, for each cell, whether any bond has an end on it. The caller frees the result. */
bool *bonds_find_bound(const Problem *problem, const Frame *frame);

/* Releases the bonds of `count` receptors from `first`, and returns how many were bound. */
int bonds_free_receptors(Frame *frame, int64_t first, int count);

/* Releases every bond whose partner is a `chosen` cell, or no longer exists. */
void bonds_release_to(const Problem *problem, Frame *frame, const bool *chosen);

/* Call before removing cells. Releases the bonds to them, and renumbers the other partners. */
void bonds_renumber(const Problem *problem, Frame *frame, const bool *removed);

/* Call before resampling `cell` to `count` data sites. Bonds to it move to the nearest new site. */
void bonds_resample(Frame *frame, const Cell *cell, int count);

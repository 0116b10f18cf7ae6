/* Compact frames. They hold each cell's sites in single precision, as offsets from a point that is
 * stored exactly, and may hold fewer of them: those of a coarser spiral on the same surface. */
#pragma once

#include "scene/partition.h"

enum { FEWEST_FRAME_SITES = 100 };

/* Gives each cell at most this many sites in a frame; with 0, its frames are exact. */
void compact_choose(Problem *problem, int most_sites);

/* Whether any cell has fewer sites in a frame than it has. */
bool compact_is_thinned(const Problem *problem);

/* The problem of the cells that are present, with only the frames' sites. Free its cells. */
Problem compact_problem(const Problem *problem);

/* From a frame's positions and velocities to its compact rows. */
void compact_pack(const Problem *problem, const Partition *partition, Frame *frame);

/* The other way, into a frame that has room for just those sites. */
void compact_unpack(const Problem *problem, const Partition *partition, Frame *frame);

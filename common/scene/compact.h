/* Compact frames store each cell's sites in single precision, as offsets from an origin in double
 * precision. They may also store fewer sites: those of a coarser spiral on the same surface. */
#pragma once

#include "scene/partition.h"

enum { FEWEST_FRAME_SITES = 100 };

/* Sets each cell's frame_sites to `most_sites`, but to at least twice its number of harmonics and
 * at most its data sites. A `most_sites` of 0 selects exact frames. */
void compact_choose(Problem *problem, int most_sites);

/* Whether any cell has fewer sites in a frame than data sites. */
bool compact_is_thinned(const Problem *problem);

/* Returns a shallow copy of the problem without vacant slots, whose cells have their frame sites as
 * data sites. The caller frees its `cells`. */
Problem compact_problem(const Problem *problem);

/* Fills a frame's origin, offset and site_velocity from its position and velocity. */
void compact_pack(const Problem *problem, const Partition *partition, Frame *frame);

/* The inverse of compact_pack. `position` and `velocity` receive only the frame sites. */
void compact_unpack(const Problem *problem, const Partition *partition, Frame *frame);

/* The frames of a scene file, one at a time. */
#pragma once

#include "rbf/operator_cache.h"
#include "scene/reader.h"

typedef struct {
    const char *name; /* as the user gave it */
    Reader reader;
    const Problem *problem;
    int first, last, index;
    Frame frame;
    OperatorCache *cache;
    struct Membranes *membranes; /* once they are needed; see membranes.h */
    bool noted;                  /* that guards are unrecorded */
} Trajectory;

/* It takes the cache, to close. */
void trajectory_open(Trajectory *trajectory, const char *name, OperatorCache *cache);
void trajectory_close(Trajectory *trajectory);

/* Narrows it to the frames between two times, and returns whether there is one. */
bool trajectory_keep_between(Trajectory *trajectory, double from, double to);

/* Narrows it to the frame nearest to a time, which must lie within it. */
void trajectory_keep_nearest(Trajectory *trajectory, double time);

/* Reads the next frame, and returns false after the last. */
bool trajectory_next(Trajectory *trajectory);

/* Says, once, if the present frame is from a run whose guards were not recorded. */
void trajectory_note_unrecorded_guards(Trajectory *trajectory);

static inline int trajectory_length(const Trajectory *trajectory) {
    return trajectory->last - trajectory->first + 1;
}

static inline const Vec *trajectory_positions(const Trajectory *trajectory, int cell) {
    return trajectory->frame.position + trajectory->problem->cells[cell].first_site;
}

static inline const Vec *trajectory_velocities(const Trajectory *trajectory, int cell) {
    return trajectory->frame.velocity + trajectory->problem->cells[cell].first_site;
}

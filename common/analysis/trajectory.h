/* The frames of a scene file, one at a time. */
#pragma once

#include "membrane/measure.h"
#include "scene/reader.h"

/* --from and --to */
extern const Option RANGE_OPTIONS[];

/* --time and --all */
extern const Option CHOICE_OPTIONS[];

typedef struct {
    const Args *args;
    Reader reader;
    const Scene *scene;
    int first, last, index;
    Frame frame;
    OperatorCache *cache;
    Batches batches;
    Member **members; /* for each cell, once there are batches */
    Batch **batch_of;
} Trajectory;

/* The frames between --from and --to. There is at least one. */
void trajectory_open(Trajectory *trajectory, const Args *args, const char *name);
void trajectory_close(Trajectory *trajectory);

/* Narrows the trajectory to the frame nearest to a time, which must lie within it. */
void trajectory_keep_nearest(Trajectory *trajectory, double time);

/* Narrows it by --time, or to the last frame, unless --all is given. */
void trajectory_choose(Trajectory *trajectory);

/* Reads the next frame, and returns false after the last. */
bool trajectory_next(Trajectory *trajectory);

static inline int trajectory_length(const Trajectory *trajectory) {
    return trajectory->last - trajectory->first + 1;
}

static inline const Vec *trajectory_positions(const Trajectory *trajectory, int cell) {
    return trajectory->frame.position + trajectory->scene->cells[cell].first_site;
}

static inline const Vec *trajectory_velocities(const Trajectory *trajectory, int cell) {
    return trajectory->frame.velocity + trajectory->scene->cells[cell].first_site;
}

/* Takes the jets of every cell in the frame, finding the operators on the first call. */
void trajectory_differentiate(Trajectory *trajectory, bool slopes_only);

/* The cell's number within batch_of[cell]. */
static inline int trajectory_member(const Trajectory *trajectory, int cell) {
    return (int)(trajectory->members[cell] - trajectory->batch_of[cell]->members);
}

/* The frames of one scene file, or of several consecutive runs, one at a time. */
#pragma once

#include "gaps/boundaries.h"
#include "rbf/operator_cache.h"
#include "scene/reader.h"

typedef struct {
    const char *name; /* as the user gave it */
    char *path;
    int first, skipped; /* its first frame among all; and 1 if the run before has its own first */
    bool new_cells;     /* they are not those of the run before */
} SceneFile;

typedef struct {
    int run_count, run; /* the one that is open */
    SceneFile *runs;
    Reader reader;

    /* That run's, with the sites that its frames have, and the cells of the present one. The grid
     * and the wall are the same in all. The pointer never changes. */
    const Problem *problem;
    Problem shown;

    double *times; /* of all frames */
    int first, last, index;
    Frame frame;
    Domain driving; /* with the speeds and the gradient of that frame */
    OperatorCache *cache;
    struct Membranes *membranes; /* once they are needed; see membranes.h */
    Boundaries boundaries;       /* likewise */
    const char *label;           /* of the cells that reports are about; null for all */
    bool noted;                  /* that guards are unrecorded */
} Trajectory;

/* It takes the cache, to close. */
void trajectory_open(Trajectory *trajectory, const char *const *names, int count,
                     OperatorCache *cache);
void trajectory_close(Trajectory *trajectory);

/* Narrows it to the frames between two times, and returns whether there is one. */
bool trajectory_keep_between(Trajectory *trajectory, double from, double to);

/* Narrows it to the frame nearest to a time, which must lie within it. */
void trajectory_keep_nearest(Trajectory *trajectory, double time);

/* Reads the next frame, and returns false after the last. */
bool trajectory_next(Trajectory *trajectory);

/* These leave the place of the next frame as it is. */
void trajectory_read(Trajectory *trajectory, int index);
void trajectory_open_run(Trajectory *trajectory, int run);
void trajectory_open_run_with(Trajectory *trajectory, int index);

/* For what follows each cell from frame to frame: refuses runs that have different ones, unless
 * they have identities. */
void trajectory_require_same_cells(const Trajectory *trajectory);

/* Those of the run that is open. */
const Boundaries *trajectory_boundaries(Trajectory *trajectory);

/* Refuses an output that is one of the inputs. */
void trajectory_check_output(const Trajectory *trajectory, const char *name);

/* Says, once, if the present frame is from a run whose guards were not recorded: when they acted,
 * or their forces. */
void trajectory_note_unrecorded_guards(Trajectory *trajectory, bool of_forces);

/* Narrows reports to the cells with a label, which some cell must have. Null leaves all. */
void trajectory_keep_label(Trajectory *trajectory, const char *label);

/* The first of those cells from this one on, or the count of all. */
int trajectory_shown_from(const Trajectory *trajectory, int cell);

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_SHOWN_CELL(trajectory, c)                                                             \
    for (int c = trajectory_shown_from(trajectory, 0); c < (trajectory)->problem->cell_count;      \
         c = trajectory_shown_from(trajectory, c + 1))
// NOLINTEND(bugprone-macro-parentheses)

/* What reports call a cell of the present frame. */
static inline int trajectory_identity(const Trajectory *trajectory, int cell) {
    return trajectory->problem->cells[cell].identity;
}

static inline int trajectory_length(const Trajectory *trajectory) {
    return trajectory->last - trajectory->first + 1;
}

static inline const Vec *trajectory_positions(const Trajectory *trajectory, int cell) {
    return trajectory->frame.position + trajectory->problem->cells[cell].first_site;
}

static inline const Vec *trajectory_velocities(const Trajectory *trajectory, int cell) {
    return trajectory->frame.velocity + trajectory->problem->cells[cell].first_site;
}

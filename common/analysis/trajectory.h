/* The frames of one scene file, or of several consecutive runs, one at a time. */
#pragma once

#include "gaps/boundaries.h"
#include "rbf/operator_cache.h"
#include "scene/reader.h"

typedef struct {
    const char *name; /* as the user gave it */
    char *path;
    int first;      /* the trajectory's index of the first frame taken from this run */
    int skipped;    /* 1 if this run's frame 0 repeats the previous run's last, else 0 */
    bool new_cells; /* the cells differ from the previous run's */
} SceneFile;

typedef struct {
    int run_count, run; /* `run` is the one that is open */
    SceneFile *runs;
    Reader reader;

    /* The open run's problem, with the sites that its frames store and the cells of the present
     * frame. All runs have the same grid and wall. `problem` always points to `shown`. */
    const Problem *problem;
    Problem shown;

    double *times;          /* of all frames */
    int first, last, index; /* the range of frames to read, and the last one from trajectory_next */
    Frame frame;
    Domain driving; /* with the wall speeds and pressure gradient of `frame` */
    OperatorCache *cache;
    struct Membranes *membranes; /* built on first use; see membranes.h */
    Boundaries boundaries;       /* built on first use */
    const char *label;           /* selects the cells to report on; null for all */
    bool noted;                  /* the note on unrecorded guards has been printed */
} Trajectory;

/* Takes ownership of `cache`. */
void trajectory_open(Trajectory *trajectory, const char *const *names, int count,
                     OperatorCache *cache);
void trajectory_close(Trajectory *trajectory);

/* Narrows the range to the frames between two times. Returns false if there are none. */
bool trajectory_keep_between(Trajectory *trajectory, double from, double to);

/* Narrows the range to the frame nearest to `time`. Exits with an error if `time` is outside it. */
void trajectory_keep_nearest(Trajectory *trajectory, double time);

/* Reads the next frame, and returns false after the last. */
bool trajectory_next(Trajectory *trajectory);

/* Random access to a frame or a run. None changes which frame trajectory_next reads. */
void trajectory_read(Trajectory *trajectory, int index);
void trajectory_open_run(Trajectory *trajectory, int run);
void trajectory_open_run_with(Trajectory *trajectory, int index);

/* For reports that follow cells from frame to frame: exits with an error if the runs have different
 * cells, except in an open vessel, whose cells have identities. */
void trajectory_require_same_cells(const Trajectory *trajectory);

/* Returns the boundaries of the open run. */
const Boundaries *trajectory_boundaries(Trajectory *trajectory);

/* Exits with an error if the output `name` is one of the inputs. */
void trajectory_check_output(const Trajectory *trajectory, const char *name);

/* Prints a note, once, if the present frame does not record when the guards acted or, with
 * `of_forces`, their forces. */
void trajectory_note_unrecorded_guards(Trajectory *trajectory, bool of_forces);

/* Selects the cells with `label`, or all if it is null. Exits with an error if no cell has it. */
void trajectory_keep_label(Trajectory *trajectory, const char *label);

/* Returns the first selected cell from `cell` on, or cell_count if there is none. */
int trajectory_shown_from(const Trajectory *trajectory, int cell);

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_SHOWN_CELL(trajectory, c)                                                             \
    for (int c = trajectory_shown_from(trajectory, 0); c < (trajectory)->problem->cell_count;      \
         c = trajectory_shown_from(trajectory, c + 1))
// NOLINTEND(bugprone-macro-parentheses)

/* Returns the number that reports print for a cell of the present frame. */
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

/* Writes a run's frames and fields from the ranks to its output. All functions are collective. */
#pragma once

#include "job/output_file.h"
#include "step/simulation.h"

typedef struct {
    const Job *job;
    const RunKey *key;
    Simulation *simulation;
    const Scene *scene; /* for its problem and its history */
    Schedule frames, fields;
    bool is_finished; /* the run has reached its end, or its condition to stop */

    /* The frames and fields written since the run was last accepted, which are still hidden. */
    Extent held;
    FieldMark *held_fields;
    int64_t held_capacity;
    Frame frame; /* work space */
    OutputFile file;
} Recording;

/* `start` is the time at which the run began. If it is `resumed`, all records up to the present are
 * in the file already. */
Recording output_open(const Job *job, const RunKey *key, Simulation *simulation, const Scene *scene,
                      double start, bool resumed);
void output_close(Recording *recording);

/* The next time at which anything is recorded. */
double output_next_time(const Recording *recording);

/* output_hold_due writes any frame and fields that are due, except at the end. They are hidden from
 * readers until output_release; after a rollback, output_drop discards them. */
void output_hold_due(Recording *recording);
void output_release(Recording *recording);
void output_drop(Recording *recording);

/* Writes the present as the output's last frame, with the state needed to resume from it. */
void output_last(Recording *recording);

/* Flushes what is written to the disk. */
void output_sync(Recording *recording);

/* Writes the present into any scene file, at the indices `at`: the fields, the frame if
 * `with_frame`, and the state. */
void output_write_present(Recording *recording, const Writer *writer, Extent at, bool with_frame);

/* One run of the solver, from a scene file to a scene file. */
#pragma once

#include "cli/options.h"
#include "coupling/method.h"
#include "scene/problem.h"

typedef enum { STOP_WHEN_EMPTY, STOP_WHEN_STEADY, STOP_AT_END } StopWhen;

typedef struct {
    const Args *args;
    Method method;
    double duration, until;                  /* one is given; the other is NaN */
    double every, fields_every;              /* 0 for only at the end */
    const char *input, *output, *checkpoint; /* as given; only `input` is never null */
    double checkpoint_every, max_wall_time;  /* in seconds */
    int frame_sites;                         /* the most per cell in a compact frame; 0 for exact */
    StopWhen stop_when;
    bool stop_on_force, timing;
    bool estimate; /* run only the start, and put out a table of the costs in place of the scene */
    int ranks;

    /* These are set as the job starts. */
    const char *input_path, *output_path; /* regular files */
    double end;
    bool terminal, to_file; /* standard error is a terminal; the output is a regular file */
} Job;

/* The options of ibstep, which blood-init settle shares. */
extern const Option JOB_OPTIONS[];

/* Joins the other ranks, if there are any, and reads the options. */
Job job_begin(const Args *args);

/* Returns a job for this rank alone, with the default options, that keeps only its last frame. Of
 * `args`, only --operators is read. */
Job job_plain(const Args *args, const char *input, const char *output, double duration);

/* Whether the job computes in single precision. */
bool job_is_single(const Job *job, const Problem *problem);

/* Runs the job in this process, or on ranks that it starts. Returns the exit status. */
int job_run(Job job);

/* Shuts down MPI, and returns `status`. */
int job_end(int status);

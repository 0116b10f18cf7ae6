/* A problem, a frame or a state, seen as the rows of the table. */
#pragma once

#include "scene/table.h"

typedef struct {
    Part part;
    void *owner;
    Counts counts;
} Record;

/* How many items a whole scene has of each place that the problem decides. */
Counts problem_counts(const Problem *problem);

static inline Record problem_record(const Problem *problem) {
    return (Record){PART_PROBLEM, (void *)problem, problem_counts(problem)};
}

static inline Record frame_record(const Frame *frame) {
    return (Record){PART_FRAME, (void *)frame, frame->counts};
}

static inline Record state_record(const State *state) {
    return (Record){PART_STATE, (void *)state, state->counts};
}

/* A row's items in memory. There are none if the row is of another part. */
typedef struct {
    const Row *row;
    char *first;
    size_t size, stride;
    int64_t count;
} Items;

Items record_items(Record record, const Row *row);

/* The items as numbers, of which a vector has three. REAL items have none. */
int64_t items_length(const Items *items);
double items_get(const Items *items, int64_t index);
void items_set(const Items *items, int64_t index, double value);

/* Gives the items from the `first` on their row's default. */
void items_reset(const Items *items, int64_t first);

/* These keep the items that still fit, and give new ones their default. Start with a zeroed struct;
 * a count of zero frees. */
void frame_resize(Frame *frame, Counts counts);
void state_resize(State *state, Counts counts);
void problem_resize_wall(Problem *problem, int points);

static inline Frame frame_new(Counts counts) {
    Frame frame = {0};
    frame_resize(&frame, counts);
    return frame;
}

static inline void frame_free(Frame *frame) {
    frame_resize(frame, (Counts){0});
}

static inline void state_free(State *state) {
    state_resize(state, (Counts){0});
}

/* Gives the solver's records of the cells' stresses their defaults: all, or those that a report can
 * estimate from the shapes instead. */
void frame_forget_stresses(const Frame *frame, bool of_all);

/* Refuses a domain, a wall or a cell that no file may hold. `where` starts the message. */
void problem_check(const Problem *problem, const char *where);
void cell_check(const Cell *cell, const char *where);

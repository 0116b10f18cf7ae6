/* A record is a problem, a frame or a state, accessed through the rows of table.def. */
#pragma once

#include "scene/table.h"

typedef struct {
    Part part;
    void *owner;
    Counts counts;
} Record;

/* The whole scene's number of items of each place, for the places that the problem determines. */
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

/* A row's items in memory. `count` is 0 if the row belongs to another part than the record. */
typedef struct {
    const Row *row;
    char *first;
    size_t size, stride;
    int64_t count;
} Items;

Items record_items(Record record, const Row *row);

/* These access the items as a flat list of numbers: three per vector, and none for a REAL row. */
int64_t items_length(const Items *items);
double items_get(const Items *items, int64_t index);
void items_set(const Items *items, int64_t index, double value);

/* Sets the items from index `first` onwards to their row's default. */
void items_reset(const Items *items, int64_t first);

/* These keep the items that still fit, and set new ones to their default. Start with a zeroed
 * struct; a count of zero frees the array. */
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

/* Resets the frame's is_stress rows to their defaults: all of them with `of_all`, and otherwise
 * only those that a report can estimate from the shapes. */
void frame_forget_stresses(const Frame *frame, bool of_all);

/* These reject parameters outside the ranges of table.def. `where` starts the error message. */
void problem_check(const Problem *problem, const char *where);
void cell_check(const Cell *cell, const char *where);

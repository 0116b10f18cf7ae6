/* The frames of a scene file, one at a time. */
#pragma once

#include "membrane/measure.h"
#include "scene/reader.h"

/* --from and --to */
extern const Option FILM_OPTIONS[];

/* --time and --all */
extern const Option CHOICE_OPTIONS[];

typedef struct {
    const Args *args;
    Reader reader;
    const Scene *scene;
    int first, last, index;
    Frame frame;
    Store *store;
    Batches batches;
    Member **members; /* for each cell, once there are batches */
    Batch **batch_of;
} Film;

/* The frames between --from and --to. There is at least one. */
void film_open(Film *film, const Args *args, const char *name);
void film_close(Film *film);

/* Narrows the film to the frame nearest to a time, which must lie within it. */
void film_keep_nearest(Film *film, double time);

/* Narrows it by --time, or to the last frame, unless --all is given. */
void film_choose(Film *film);

/* Reads the next frame, and returns false after the last. */
bool film_next(Film *film);

static inline int film_length(const Film *film) {
    return film->last - film->first + 1;
}

static inline const Vec *film_positions(const Film *film, int cell) {
    return film->frame.position + film->scene->cells[cell].first_site;
}

static inline const Vec *film_velocities(const Film *film, int cell) {
    return film->frame.velocity + film->scene->cells[cell].first_site;
}

/* Takes the jets of every cell in the frame, finding the operators on the first call. */
void film_differentiate(Film *film, bool slopes_only);

/* The cell's number within batch_of[cell]. */
static inline int film_member(const Film *film, int cell) {
    return (int)(film->members[cell] - film->batch_of[cell]->members);
}

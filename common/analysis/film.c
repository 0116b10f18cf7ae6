#include "analysis/film.h"

#include "base/fail.h"
#include "base/memory.h"

const Option FILM_OPTIONS[] = {
    {"--from", OPTION_QUANTITY, "T", "leave out the frames before this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the first"},
    {"--to", OPTION_QUANTITY, "T", "leave out the frames after this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the last"},
    {0},
};

const Option CHOICE_OPTIONS[] = {
    {"--time", OPTION_QUANTITY, "T", "take only the frame nearest to this time", DIM_TIME,
     SIGN_NOT_NEGATIVE, .usual = "the last"},
    {"--all", OPTION_FLAG, NULL, "take every frame, into numbered files"},
    {0},
};

static bool is_before(double a, double b) {
    return a < b && !reader_same_time(a, b);
}

void film_open(Film *film, const Args *args, const char *name) {
    *film = (Film){args, .scene = &film->reader.scene, .store = store_open(args)};
    const Reader *reader = &film->reader;
    reader_open(&film->reader, name);
    const double from = args_quantity_or(args, "--from", 0),
                 to = args_quantity_or(args, "--to", 1e30);
    film->last = reader->frames - 1;
    while (film->first < reader->frames && is_before(reader->times[film->first], from))
        film->first++;
    while (film->last >= 0 && is_before(to, reader->times[film->last]))
        film->last--;
    REQUIRE(film->first <= film->last,
            "no frame lies between --from and --to; '%s' runs from %s to %s", reader->file.name,
            units_show_time(reader->times[0]).text, units_show_time(film->scene->frame.time).text);
    film->index = film->first - 1;
    film->frame = frame_new(film->scene);
}

void film_close(Film *film) {
    batches_free(&film->batches);
    free(film->members);
    free(film->batch_of);
    store_close(film->store);
    frame_free(&film->frame);
    reader_close(&film->reader);
}

void film_keep_nearest(Film *film, double time) {
    const double *times = film->reader.times;
    REQUIRE(!is_before(time, times[film->first]) && !is_before(times[film->last], time),
            "there is no frame near %s; they run from %s to %s", units_show_time(time).text,
            units_show_time(times[film->first]).text, units_show_time(times[film->last]).text);
    while (film->first < film->last &&
           fabs(times[film->first + 1] - time) < fabs(times[film->first] - time))
        film->first++;
    film->last = film->first;
    film->index = film->first - 1;
}

void film_choose(Film *film) {
    args_exclude(film->args, "--time", "--all");
    if (!args_given(film->args, "--all"))
        film_keep_nearest(film,
                          args_quantity_or(film->args, "--time", film->reader.times[film->last]));
}

bool film_next(Film *film) {
    if (film->index == film->last)
        return false;
    reader_frame(&film->reader, ++film->index, &film->frame);
    return true;
}

static void make_batches(Film *film) {
    const int count = film->scene->cell_count;
    Member *members = NEW(Member, count);
    for (int c = 0; c < count; c++) {
        const Cell *cell = &film->scene->cells[c];
        Vec *position = film->frame.position + cell->first_site;
        members[c] =
            (Member){cell, c, c, position, film->frame.velocity + cell->first_site, position};
    }
    film->batches = batches_new(members, count, film->store, false);
    free(members);
    film->members = NEW(Member *, count);
    film->batch_of = NEW(Batch *, count);
    for (Batch *batch = film->batches.batches; batch < film->batches.batches + film->batches.count;
         batch++)
        for (int m = 0; m < batch->count; m++) {
            film->members[batch->members[m].number] = &batch->members[m];
            film->batch_of[batch->members[m].number] = batch;
        }
}

void film_differentiate(Film *film, bool slopes_only) {
    if (!film->members)
        make_batches(film);
    for (int b = 0; b < film->batches.count; b++)
        batch_take_shape(&film->batches.batches[b], slopes_only);
}

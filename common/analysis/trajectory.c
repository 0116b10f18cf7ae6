#include "analysis/trajectory.h"

#include "base/fail.h"
#include "base/memory.h"

const Option RANGE_OPTIONS[] = {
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
    return a < b && !time_same(a, b);
}

void trajectory_open(Trajectory *trajectory, const Args *args, const char *name) {
    *trajectory =
        (Trajectory){args, .scene = &trajectory->reader.scene, .cache = operator_cache_open(args)};
    const Reader *reader = &trajectory->reader;
    reader_open(&trajectory->reader, name);
    const double from = args_quantity_or(args, "--from", 0),
                 to = args_quantity_or(args, "--to", 1e30);
    trajectory->last = reader->frames - 1;
    while (trajectory->first < reader->frames && is_before(reader->times[trajectory->first], from))
        trajectory->first++;
    while (trajectory->last >= 0 && is_before(to, reader->times[trajectory->last]))
        trajectory->last--;
    REQUIRE(trajectory->first <= trajectory->last,
            "no frame lies between --from and --to; '%s' runs from %s to %s", reader->file.name,
            units_show_time(reader->times[0]).text,
            units_show_time(trajectory->scene->frame.time).text);
    trajectory->index = trajectory->first - 1;
    trajectory->frame = frame_new(trajectory->scene);
}

void trajectory_close(Trajectory *trajectory) {
    batches_free(&trajectory->batches);
    free(trajectory->members);
    free(trajectory->batch_of);
    operator_cache_close(trajectory->cache);
    frame_free(&trajectory->frame);
    reader_close(&trajectory->reader);
}

void trajectory_keep_nearest(Trajectory *trajectory, double time) {
    const double *times = trajectory->reader.times;
    REQUIRE(!is_before(time, times[trajectory->first]) && !is_before(times[trajectory->last], time),
            "there is no frame near %s; they run from %s to %s", units_show_time(time).text,
            units_show_time(times[trajectory->first]).text,
            units_show_time(times[trajectory->last]).text);
    while (trajectory->first < trajectory->last &&
           fabs(times[trajectory->first + 1] - time) < fabs(times[trajectory->first] - time))
        trajectory->first++;
    trajectory->last = trajectory->first;
    trajectory->index = trajectory->first - 1;
}

void trajectory_choose(Trajectory *trajectory) {
    args_exclude(trajectory->args, "--time", "--all");
    if (!args_given(trajectory->args, "--all"))
        trajectory_keep_nearest(trajectory,
                                args_quantity_or(trajectory->args, "--time",
                                                 trajectory->reader.times[trajectory->last]));
}

bool trajectory_next(Trajectory *trajectory) {
    if (trajectory->index == trajectory->last)
        return false;
    reader_frame(&trajectory->reader, ++trajectory->index, &trajectory->frame);
    return true;
}

static void make_batches(Trajectory *trajectory) {
    const int count = trajectory->scene->cell_count;
    Member *members = NEW(Member, count);
    for (int c = 0; c < count; c++) {
        const Cell *cell = &trajectory->scene->cells[c];
        Vec *position = trajectory->frame.position + cell->first_site;
        members[c] =
            (Member){cell, c, c, position, trajectory->frame.velocity + cell->first_site, position};
    }
    trajectory->batches = batches_new(members, count, trajectory->cache, false);
    free(members);
    trajectory->members = NEW(Member *, count);
    trajectory->batch_of = NEW(Batch *, count);
    for (Batch *batch = trajectory->batches.batches;
         batch < trajectory->batches.batches + trajectory->batches.count; batch++)
        for (int m = 0; m < batch->count; m++) {
            trajectory->members[batch->members[m].number] = &batch->members[m];
            trajectory->batch_of[batch->members[m].number] = batch;
        }
}

void trajectory_differentiate(Trajectory *trajectory, bool slopes_only) {
    if (!trajectory->members)
        make_batches(trajectory);
    for (int b = 0; b < trajectory->batches.count; b++)
        batch_take_shape(&trajectory->batches.batches[b], slopes_only);
}

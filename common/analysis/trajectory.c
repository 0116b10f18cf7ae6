#include "analysis/trajectory.h"

#include "analysis/membranes.h"
#include "base/fail.h"
#include "base/numbers.h"
#include "base/units.h"

void trajectory_open(Trajectory *trajectory, const char *name, OperatorCache *cache) {
    *trajectory = (Trajectory){name, .problem = &trajectory->reader.scene.problem, .index = -1,
                               .cache = cache};
    reader_open(&trajectory->reader, name);
    trajectory->last = trajectory->reader.frames - 1;
    trajectory->frame = frame_new(problem_counts(trajectory->problem));
}

void trajectory_close(Trajectory *trajectory) {
    membranes_free(trajectory);
    operator_cache_close(trajectory->cache);
    frame_free(&trajectory->frame);
    reader_close(&trajectory->reader);
}

bool trajectory_keep_between(Trajectory *trajectory, double from, double to) {
    const double *times = trajectory->reader.times;
    while (trajectory->first <= trajectory->last && time_before(times[trajectory->first], from))
        trajectory->first++;
    while (trajectory->first <= trajectory->last && time_before(to, times[trajectory->last]))
        trajectory->last--;
    trajectory->index = trajectory->first - 1;
    return trajectory->first <= trajectory->last;
}

void trajectory_keep_nearest(Trajectory *trajectory, double time) {
    const double *times = trajectory->reader.times;
    REQUIRE(!time_before(time, times[trajectory->first]) &&
                !time_before(times[trajectory->last], time),
            "there is no frame near %s; they run from %s to %s", units_show_time(time).text,
            units_show_time(times[trajectory->first]).text,
            units_show_time(times[trajectory->last]).text);
    while (trajectory->first < trajectory->last &&
           fabs(times[trajectory->first + 1] - time) < fabs(times[trajectory->first] - time))
        trajectory->first++;
    trajectory->last = trajectory->first;
    trajectory->index = trajectory->first - 1;
}

bool trajectory_next(Trajectory *trajectory) {
    if (trajectory->index == trajectory->last)
        return false;
    reader_frame(&trajectory->reader, ++trajectory->index, &trajectory->frame);
    return true;
}

void trajectory_note_unrecorded_guards(Trajectory *trajectory) {
    const Frame *frame = &trajectory->frame;
    if (trajectory->noted || trajectory->problem->cell_count == 0 || frame->time == 0 ||
        !isnan(frame->guard_share[0][0]))
        return;
    note("'%s' has frames from format 1, which did not record the guards; what they did there is "
         "left out",
         trajectory->reader.file.name);
    trajectory->noted = true;
}

#include "analysis/trajectory.h"

#include "analysis/membranes.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/units.h"
#include "files/stream.h"
#include "scene/compact.h"
#include "scene/driving.h"

static void close_run(Trajectory *self) {
    membranes_free(self);
    frame_free(&self->frame);
    boundaries_free(&self->boundaries);
    self->boundaries = (Boundaries){0};
    free(self->shown.cells);
    reader_close(&self->reader);
}

static void load_run(Trajectory *self, int run) {
    const SceneFile *file = &self->runs[self->run = run];
    reader_open_summary(&self->reader, file->path, stream_input_name(file->name));
    self->shown = compact_problem(&self->reader.scene.problem);
}

void trajectory_open_run(Trajectory *trajectory, int run) {
    if (run == trajectory->run)
        return;
    close_run(trajectory);
    load_run(trajectory, run);
}

/* Tools that pack a file round the wall's points, so those are compared with a tolerance. */
static bool have_same_box(const Problem *a, const Problem *b) {
    bool same = memcmp(a->domain.n, b->domain.n, sizeof a->domain.n) == 0 &&
                fabs(a->domain.spacing / b->domain.spacing - 1) < 1e-6 &&
                a->domain.periodic == b->domain.periodic && a->wall.shape == b->wall.shape &&
                a->wall.count == b->wall.count;
    for (int i = 0; same && i < a->wall.count; i++)
        same = vec_distance(a->wall.anchor[i], b->wall.anchor[i]) < 0.1 * a->domain.spacing;
    return same;
}

static bool have_same_cells(const Problem *a, const Problem *b) {
    bool same = a->cell_count == b->cell_count;
    for (int c = 0; same && c < a->cell_count; c++)
        same = a->cells[c].kind == b->cells[c].kind &&
               a->cells[c].sites.data == b->cells[c].sites.data;
    return same;
}

/* Opens `run` in place of the previous run, and checks that it continues that one. */
static void join_run(Trajectory *self, int run) {
    Reader before = self->reader;
    const Problem shown = self->shown;
    load_run(self, run);
    SceneFile *file = &self->runs[run];
    const Reader *reader = &self->reader;
    if (before.times) {
        const double end = before.times[before.frames - 1];
        REQUIRE(
            have_same_box(&shown, self->problem),
            "'%s' has another grid or wall than '%s', so it cannot be a continuation of that run",
            reader->file.name, before.file.name);
        REQUIRE(!time_before(reader->times[0], end),
                "'%s' starts at %s, before '%s' ends at %s; give consecutive runs, in order",
                reader->file.name, units_show_time(reader->times[0]).text, before.file.name,
                units_show_time(end).text);
        file->skipped = time_same(reader->times[0], end);
        file->new_cells = !shown.domain.is_open && !have_same_cells(&shown, self->problem);
    }
    free(shown.cells);
    reader_close(&before);
}

void trajectory_open(Trajectory *trajectory, const char *const *names, int count,
                     OperatorCache *cache) {
    *trajectory =
        (Trajectory){count,      -1,          NEW(SceneFile, count), .problem = &trajectory->shown,
                     .last = -1, .index = -1, .cache = cache};
    int64_t capacity = 0;
    for (int run = 0; run < count; run++) {
        SceneFile *file = &trajectory->runs[run];
        const Reader *reader = &trajectory->reader;
        *file = (SceneFile){names[run], stream_input(names[run]), trajectory->last + 1};
        join_run(trajectory, run);
        reader_check_sites(reader);
        if (run == count - 1)
            reader_note_unfinished(reader);
        RESERVE(trajectory->times, capacity, (int64_t)file->first + reader->frames);
        for (int f = file->skipped; f < reader->frames; f++)
            trajectory->times[++trajectory->last] = reader->times[f];
    }
}

void trajectory_close(Trajectory *trajectory) {
    close_run(trajectory);
    operator_cache_close(trajectory->cache);
    for (int run = 0; run < trajectory->run_count; run++)
        free(trajectory->runs[run].path);
    FREE_ALL(trajectory->runs, trajectory->times);
}

static int run_with(const Trajectory *self, int index) {
    int run = self->run_count - 1;
    while (self->runs[run].first > index)
        run--;
    return run;
}

void trajectory_open_run_with(Trajectory *trajectory, int index) {
    trajectory_open_run(trajectory, run_with(trajectory, index));
}

static void rewind_to_first(Trajectory *self) {
    self->index = self->first - 1;
    trajectory_open_run_with(self, self->first);
}

bool trajectory_keep_between(Trajectory *trajectory, double from, double to) {
    const double *times = trajectory->times;
    int first = trajectory->first, last = trajectory->last;
    while (first <= last && time_before(times[first], from))
        first++;
    while (first <= last && time_before(to, times[last]))
        last--;
    if (first > last)
        return false;
    trajectory->first = first;
    trajectory->last = last;
    rewind_to_first(trajectory);
    return true;
}

void trajectory_keep_nearest(Trajectory *trajectory, double time) {
    const double *times = trajectory->times;
    REQUIRE(!time_before(time, times[trajectory->first]) &&
                !time_before(times[trajectory->last], time),
            "there is no frame near %s; they run from %s to %s", units_show_time(time).text,
            units_show_time(times[trajectory->first]).text,
            units_show_time(times[trajectory->last]).text);
    while (trajectory->first < trajectory->last &&
           fabs(times[trajectory->first + 1] - time) < fabs(times[trajectory->first] - time))
        trajectory->first++;
    trajectory->last = trajectory->first;
    rewind_to_first(trajectory);
}

/* Makes the problem list only the cells that are present in frame `in_file` of the open run. */
static void read_present_cells(Trajectory *self, int in_file) {
    reader_read_identities(&self->reader, in_file);
    const Problem now = compact_problem(&self->reader.scene.problem);
    bool same = now.cell_count == self->shown.cell_count;
    for (int c = 0; same && c < now.cell_count; c++)
        same = now.cells[c].identity == self->shown.cells[c].identity;
    if (same) {
        free(now.cells);
        return;
    }
    membranes_free(self);
    free(self->shown.cells);
    self->shown = now;
}

void trajectory_read(Trajectory *trajectory, int index) {
    trajectory_open_run_with(trajectory, index);
    const SceneFile *file = &trajectory->runs[trajectory->run];
    const int in_file = index - file->first + file->skipped;
    if (trajectory->problem->domain.is_open)
        read_present_cells(trajectory, in_file);
    const Counts counts = problem_counts(trajectory->problem);
    memory_require(table_bytes(PART_FRAME, counts), "a frame of this scene");
    frame_resize(&trajectory->frame, counts);
    reader_frame(&trajectory->reader, in_file, &trajectory->frame);
    trajectory->driving = driving_in_frame(trajectory->problem, &trajectory->frame);
    trajectory->shown.domain.images = trajectory->driving.images;
}

bool trajectory_next(Trajectory *trajectory) {
    if (trajectory->index == trajectory->last)
        return false;
    trajectory_read(trajectory, ++trajectory->index);
    return true;
}

void trajectory_require_same_cells(const Trajectory *trajectory) {
    const int last = run_with(trajectory, trajectory->last);
    for (int run = run_with(trajectory, trajectory->first) + 1; run <= last; run++)
        REQUIRE(!trajectory->runs[run].new_cells,
                "this report follows each cell, and '%s' has other cells or sites than '%s'",
                stream_input_name(trajectory->runs[run].name),
                stream_input_name(trajectory->runs[run - 1].name));
}

const Boundaries *trajectory_boundaries(Trajectory *trajectory) {
    if (!trajectory->boundaries.domain)
        trajectory->boundaries = boundaries_new(trajectory->problem);
    return &trajectory->boundaries;
}

void trajectory_check_output(const Trajectory *trajectory, const char *name) {
    for (int run = 0; run < trajectory->run_count; run++)
        stream_check_output(name, trajectory->runs[run].name);
}

void trajectory_note_unrecorded_guards(Trajectory *trajectory, bool of_forces) {
    const Frame *frame = &trajectory->frame;
    if (trajectory->noted || trajectory->problem->cell_count == 0 || frame->time == 0)
        return;
    if (isnan(frame->guard_share[0][0]))
        note("'%s' has frames from format 1, which did not record the guards; what they did there "
             "is left out",
             trajectory->reader.file.name);
    else if (of_forces && trajectory->reader.file.version == 2 && frame->guards != NO_GUARDS)
        note("'%s' is of format 2, which did not record the forces of contact and creases; they "
             "are left out",
             trajectory->reader.file.name);
    else
        return;
    trajectory->noted = true;
}

/* Reports print a dash for no label, so "-" selects the unlabelled cells. */
static bool has_label(const Cell *cell, const char *label) {
    return !label || text_equal(cell->label, text_equal(label, "-") ? "" : label);
}

void trajectory_keep_label(Trajectory *trajectory, const char *label) {
    trajectory->label = label;
    const int open = trajectory->run;
    bool found = !label;
    for (int run = 0; run < trajectory->run_count && !found; run++) {
        trajectory_open_run(trajectory, run);
        const Problem *stored = &trajectory->reader.scene.problem;
        for (int c = 0; c < stored->cell_count; c++)
            found |= has_label(&stored->cells[c], label);
    }
    REQUIRE(found, "no cell has the label '%s'; ib-analyze cells lists them", label);
    trajectory_open_run(trajectory, open);
}

int trajectory_shown_from(const Trajectory *trajectory, int cell) {
    while (cell < trajectory->problem->cell_count &&
           !has_label(&trajectory->problem->cells[cell], trajectory->label))
        cell++;
    return cell;
}

#include "analysis/diffusion.h"

#include <string.h>

#include "analysis/axes.h"
#include "analysis/statistics.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"

static int population_of(Paths *paths, const Cell *cell) {
    for (int p = 0; p < paths->population_count; p++)
        if (paths->populations[p].kind == cell->kind &&
            text_equal(paths->populations[p].label, cell->label))
            return p;
    RESERVE(paths->populations, paths->population_capacity, paths->population_count + 1);
    PopulationName *name = &paths->populations[paths->population_count];
    name->kind = cell->kind;
    COPY(name->label, cell->label, LABEL_SIZE);
    return (int)paths->population_count++;
}

Paths diffusion_paths(Trajectory *trajectory) {
    trajectory_require_same_cells(trajectory);
    Paths self = {trajectory->times + trajectory->first, trajectory_length(trajectory)};
    int64_t *latest = NULL, known = 0, room = 0; /* for each identity: its newest path, from 1 */
    for (int frame = 0; trajectory_next(trajectory); frame++)
        EACH_SHOWN_CELL(trajectory, c) {
            const Cell *cell = &trajectory->problem->cells[c];
            RESERVE(latest, room, cell->identity + 1);
            while (known <= cell->identity)
                latest[known++] = 0;
            Path *path = latest[cell->identity] ? &self.all[latest[cell->identity] - 1] : NULL;
            /* A cell that is given another label starts a new path. */
            if (!path || path->first + path->count != frame ||
                path->population != population_of(&self, cell)) {
                RESERVE(self.all, self.capacity, self.count + 1);
                path = &self.all[self.count++];
                *path = (Path){cell->identity, population_of(&self, cell), frame};
                latest[cell->identity] = self.count;
            }
            RESERVE(path->centres, path->capacity, path->count + 1);
            path->centres[path->count++] =
                axes_solid(trajectory_positions(trajectory, c), cell->sites.data).centre;
        }
    free(latest);
    return self;
}

void diffusion_free(Paths *paths) {
    for (int64_t k = 0; k < paths->count; k++)
        free(paths->all[k].centres);
    FREE_ALL(paths->all, paths->populations);
}

static Vec mean_drift(const Paths *paths, int population) {
    Vec distance = vec(0, 0, 0);
    double time = 0;
    for (const Path *path = paths->all; path < paths->all + paths->count; path++)
        if (path->population == population) {
            distance = vec_add(distance, vec_sub(path->centres[path->count - 1], path->centres[0]));
            time += paths->times[path->first + path->count - 1] - paths->times[path->first];
        }
    return vec_scale(1 / time, distance);
}

/* The square of each component of the displacement from frame `from` to `lag` later. `*below` is a
 * frame that is not after that time, and is advanced to the last such but one. */
static Vec squares_after(const Path *path, const double *times, int from, double lag, Vec drift,
                         int *below) {
    const double time = times[from] + lag;
    while (*below + 2 < path->count && times[*below + 1] <= time)
        ++*below;
    const Vec *at = path->centres + *below;
    const Vec end = vec_step(at[0], (time - times[*below]) / (times[*below + 1] - times[*below]),
                             vec_sub(at[1], at[0]));
    const Vec moved = vec_step(vec_sub(end, path->centres[from]), -lag, drift);
    return vec(square(moved.x), square(moved.y), square(moved.z));
}

/* Sums of the estimates of D, and their counts. */
typedef struct {
    Vec sum;
    double count;
} Tally;

static void tally_add(Tally *tally, Vec value) {
    tally->sum = vec_add(tally->sum, value);
    tally->count++;
}

/* Returns the path's tally, and adds to that of each frame that it starts from. */
static Tally tally_path(const Paths *paths, const Path *path, double lag, Vec drift,
                        Tally *of_frame) {
    const double *times = paths->times + path->first;
    Tally own = {0};
    for (int from = 0, once = 0, twice = 0;
         from + 1 < path->count && !time_before(times[path->count - 1], times[from] + 2 * lag);
         from++) {
        const Vec estimate = vec_scale(
            1 / (2 * lag), vec_sub(squares_after(path, times, from, 2 * lag, drift, &twice),
                                   squares_after(path, times, from, lag, drift, &once)));
        tally_add(&own, estimate);
        tally_add(&of_frame[path->first + from], estimate);
    }
    return own;
}

/* Puts in `series` each tally's departure from the mean, weighted by its count. Returns how many.
 */
static int departures(const Tally *tallies, int64_t count, Tally total, int axis, double *series) {
    int used = 0;
    for (const Tally *t = tallies; t < tallies + count; t++)
        if (t->count > 0)
            series[used++] =
                (t->sum.at[axis] - t->count * total.sum.at[axis] / total.count) / total.count;
    for (int k = 0; k < used; k++)
        series[k] *= used;
    return used;
}

Diffusivity diffusion_of(const Paths *paths, int population, double lag) {
    const Vec drift = mean_drift(paths, population);
    Tally *of_path = NEW(Tally, paths->count), *of_frame = NEW(Tally, paths->frames), total = {0};
    for (int64_t k = 0; k < paths->count; k++) {
        if (paths->all[k].population == population)
            of_path[k] = tally_path(paths, &paths->all[k], lag, drift, of_frame);
        total = (Tally){vec_add(total.sum, of_path[k].sum), total.count + of_path[k].count};
    }
    Diffusivity self = {0, vec_scale(1 / total.count, total.sum)};
    double *series = NEW(double, paths->count + paths->frames);
    for (int axis = 1; axis < 3; axis++) {
        const int cells = self.cells = departures(of_path, paths->count, total, axis, series);
        double squares = 0;
        for (int k = 0; k < cells; k++)
            squares += square(series[k]);
        self.error.at[axis] =
            fmax(cells > 1 ? sqrt(squares / cells / (cells - 1)) : NAN,
                 statistics_standard_error(series,
                                           departures(of_frame, paths->frames, total, axis, series))
                     .error);
    }
    FREE_ALL(of_path, of_frame, series);
    return self;
}

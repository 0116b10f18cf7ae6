#include "job/output_file.h"

#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/memory.h"
#include "files/scratch.h"
#include "job/claim.h"
#include "scene/header.h"
#include "scene/record_file.h"

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static const char *output_name(const OutputFile *self) {
    return self->job->to_file ? self->job->output : self->job->output_path;
}

/* Replacing a file with one that cannot be finished would lose both. */
static void require_room(const OutputFile *self, double bytes) {
    struct statvfs disk;
    struct rlimit limit;
    double room = statvfs(self->job->output_path, &disk) == 0
                      ? (double)disk.f_bavail * (double)disk.f_frsize
                      : INFINITY;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = fmin(room, (double)limit.rlim_cur);
    if (bytes > room)
        fail(EXIT_SYSTEM, "no space to replace '%s': the run needs %.3g MB, and there is %.3g MB",
             output_name(self), bytes / 1e6, room / 1e6);
}

/* The caller frees the result. */
static double *planned_times(Schedule schedule) {
    double *times = NEW(double, schedule.count);
    for (schedule.next = 0; schedule.next < schedule.count; schedule.next++)
        times[schedule.next] = schedule_next_time(&schedule);
    return times;
}

static WriterPlan plan_of(const OutputFile *self, const double *field_times) {
    const Problem *problem = &self->scene->problem;
    return (WriterPlan){self->state,
                        self->fields.count,
                        job_is_single(self->job, problem),
                        self->key->text,
                        self->job->frame_sites > 0 && problem->cell_count > 0 ? VARIANT_COMPACT
                                                                              : VARIANT_EXACT,
                        field_times};
}

double output_file_bytes(const OutputFile *file) {
    return header_file_bytes(file->scene, plan_of(file, NULL), file->frames);
}

/* The file has a hidden name until it is published. With one frame and one set of fields, it is
 * published only when complete. */
static void create(OutputFile *self) {
    const Job *job = self->job;
    double *times = self->frames > 1 || self->fields.count > 1 ? planned_times(self->fields) : NULL;
    const WriterPlan plan = plan_of(self, times);
    if (ranks_is_root()) {
        if (exists(job->output_path))
            require_room(self, output_file_bytes(self));
        self->output = stream_output(job->output_path);
        self->output.name = output_name(self);
    }
    char *path = ranks_broadcast_text(self->output.path);
    self->writer = writer_create(path, output_name(self), self->scene, plan);
    FREE_ALL(path, times);
}

static Dataset open_earlier(const OutputFile *self) {
    Dataset earlier = {0};
    if (exists(self->job->output_path))
        record_open(&earlier, self->job->output_path, output_name(self));
    return earlier;
}

/* A classic netCDF file cannot gain variables or room in place, so a copy replaces it
 * atomically. */
static void rewrite(OutputFile *self, Dataset *earlier, Extent written) {
    create(self);
    writer_copy_records(&self->writer, earlier, written.frames, written.fields);
    dataset_close(earlier);
    parallel_file_sync(self->writer.file);
    output_file_publish(self);
}

void output_file_open(OutputFile *file, Extent written) {
    const Job *job = file->job;
    file->claim = ranks_is_root() ? claim_output(job->output_path, output_name(file)) : NULL;
    ranks_barrier();
    if (written.frames == 0 && written.fields == 0) {
        create(file);
        return;
    }
    Dataset earlier = open_earlier(file);
    REQUIRE(earlier.id && run_key_is_in(file->key, &earlier) &&
                dataset_length(&earlier, "time", MOST_FRAMES) >= written.frames,
            "'%s' lacks the frames from before the checkpoint; restore it, or remove '%s' to start "
            "again",
            output_name(file), job->checkpoint);
    if (earlier.version < SCENE_FORMAT_VERSION) {
        rewrite(file, &earlier, written);
    } else {
        dataset_close(&earlier);
        ranks_barrier();
        if (ranks_is_root())
            header_add_writer(job->output_path, output_name(file));
        file->writer = writer_reopen(job->output_path, output_name(file), file->scene);
    }
}

void output_file_fit_state(OutputFile *file, Extent written) {
    if (writer_has_room(&file->writer, file->state))
        return;
    output_file_publish(file);
    parallel_file_close(file->writer.file);
    Dataset earlier = open_earlier(file);
    rewrite(file, &earlier, written);
}

void output_file_publish(OutputFile *file) {
    if (file->output.path)
        stream_finish(&file->output);
}

void output_file_close(OutputFile *file) {
    parallel_file_close(file->writer.file);
    stream_abandon(&file->output);
    if (file->claim)
        scratch_remove(file->claim);
    free(file->claim);
}

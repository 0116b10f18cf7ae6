#include "job/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/fail.h"

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static const char *output_name(const OutputFile *self) {
    return stream_is_file(self->job->output) ? self->job->output : self->job->output_path;
}

/* The ranks of a killed run may take a moment to die, and must not write beside this one. */
static void lock(OutputFile *self, const char *path) {
    enum { TRIES = 100, PAUSE_US = 30000 };
    if (self->lock >= 0)
        close(self->lock);
    self->lock = open(path, O_RDONLY | O_CLOEXEC);
    for (int tries = 0;
         self->lock >= 0 && flock(self->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         tries++) {
        REQUIRE(tries < TRIES, "another run is writing '%s'", output_name(self));
        usleep(PAUSE_US);
    }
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

/* It has a hidden name until it is published. */
static void create(OutputFile *self) {
    const char *path = self->job->output_path;
    const WriterPlan plan = {self->planned.fields, job_is_single(self->job, &self->scene->problem),
                             self->key->text};
    if (exists(path))
        require_room(self, writer_bytes(self->scene, plan, self->planned.frames));
    self->output = stream_output(path);
    self->output.name = output_name(self);
    self->dataset = writer_create(self->output.path, self->output.name, self->scene, plan);
}

static Dataset open_earlier(const OutputFile *self) {
    Dataset earlier = {0};
    if (exists(self->job->output_path))
        dataset_open(&earlier, self->job->output_path, output_name(self), "scene",
                     SCENE_FORMAT_VERSION);
    return earlier;
}

/* A classic file cannot gain variables or room in place, so a copy replaces it in one move. */
static void rewrite(OutputFile *self, Dataset *earlier, Extent written) {
    create(self);
    writer_copy_records(&self->dataset, earlier, &self->scene->problem, written.frames,
                        written.fields);
    dataset_close(earlier);
    dataset_flush(&self->dataset);
    stream_sync(self->output.path);
    lock(self, self->output.path);
    output_file_publish(self);
}

OutputFile output_file_open(const Job *job, const Scene *scene, const RunKey *key, Extent planned,
                            Extent written) {
    OutputFile self = {job, scene, key, planned, .lock = -1};
    lock(&self, job->output_path);
    if (written.frames == 0 && written.fields == 0) {
        create(&self);
        lock(&self, self.output.path);
        return self;
    }
    Dataset earlier = open_earlier(&self);
    REQUIRE(earlier.id && run_key_is_in(key, &earlier) &&
                dataset_length(&earlier, "time", MOST_FRAMES) >= written.frames,
            "'%s' lacks the frames from before the checkpoint; restore it, or remove '%s' to start "
            "again",
            output_name(&self), job->checkpoint);
    if (earlier.version < SCENE_FORMAT_VERSION) {
        rewrite(&self, &earlier, written);
    } else {
        dataset_close(&earlier);
        self.dataset = dataset_reopen(job->output_path, output_name(&self));
    }
    return self;
}

void output_file_fit_state(OutputFile *file, Extent written) {
    if (writer_has_room(&file->dataset, &file->scene->state))
        return;
    output_file_publish(file);
    dataset_close(&file->dataset);
    stream_abandon(&file->output);
    Dataset earlier = open_earlier(file);
    rewrite(file, &earlier, written);
}

void output_file_publish(OutputFile *file) {
    dataset_flush(&file->dataset);
    stream_publish(&file->output);
}

void output_file_close(OutputFile *file) {
    dataset_close(&file->dataset);
    stream_abandon(&file->output);
    if (file->lock >= 0)
        close(file->lock);
}

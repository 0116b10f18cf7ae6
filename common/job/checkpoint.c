#include "job/checkpoint.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "parallel/ranks.h"

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static bool has_key(const Journal *self, const Dataset *file) {
    char *key = dataset_text(file, "run_key");
    const bool same = key && text_equal(key, self->key);
    free(key);
    return same;
}

static void take_checkpoint(Journal *self, Reader *reader) {
    const char *name = self->job->checkpoint;
    reader_close(reader);
    reader_open(reader, name);
    REQUIRE(has_key(self, &reader->file) && reader->scene.in_motion,
            "the checkpoint '%s' is of a different input or different options; remove it, or name "
            "another",
            name);
    const double time = reader->scene.frame.time;
    schedule_skip_to(&self->frames, time);
    schedule_skip_to(&self->fields, time);
    self->resumed = true;
    if (ranks_is_root())
        note("going on from %s, in '%s'", units_show_time(time).text, name);
}

Journal journal_plan(const Job *job, Reader *reader, bool single) {
    const double start = reader->scene.frame.time;
    Journal self = {job, .frames = schedule_new(start, job->every, job->end),
                    .fields = schedule_new(start, job->fields_every, job->end), .single = single,
                    .lock = -1};
    const Method *method = &job->method;
    const double options[] = {job->end,          job->every,      job->fields_every,
                              method->dt,        method->scheme,  method->kernel,
                              method->reference, method->contact, method->tolerance};
    snprintf(self.key, sizeof self.key, "%016" PRIx64,
             random_hash(schema_hash(&reader->scene), options, sizeof options));
    bool resumes = job->checkpoint && exists(job->checkpoint);
    ranks_broadcast(&resumes, sizeof resumes);
    if (resumes) {
        take_checkpoint(&self, reader);
    } else {
        char *line = args_history(job->args);
        scene_add_history(&reader->scene, line);
        free(line);
    }
    return self;
}

static const char *output_name(const Journal *self) {
    return stream_is_file(self->job->output) ? self->job->output : self->job->output_path;
}

/* The ranks of a killed run may take a moment to die, and must not write beside this one. */
static void lock(Journal *self, const char *path) {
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

static void reopen(Journal *self) {
    const char *path = self->job->output_path, *name = output_name(self);
    Dataset earlier = {0};
    if (exists(path))
        dataset_open(&earlier, path, name, "scene", SCENE_FORMAT_VERSION);
    REQUIRE(earlier.id && has_key(self, &earlier) &&
                dataset_length(&earlier, "time", MOST_FRAMES) >= self->frames.next,
            "'%s' lacks the frames from before the checkpoint; restore it, or remove '%s' to start "
            "again",
            name, self->job->checkpoint);
    dataset_close(&earlier);
    self->file = dataset_reopen(path, name);
}

/* Replacing a file with one that cannot be finished would lose both. */
static void require_room(const Journal *self, double bytes) {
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

void journal_open(Journal *journal, const Scene *scene) {
    const char *path = journal->job->output_path;
    lock(journal, path);
    if (journal->frames.next > 0 || journal->fields.next > 0) {
        reopen(journal);
        return;
    }
    const WriterPlan plan = {journal->fields.count, journal->single, journal->key};
    if (exists(path))
        require_room(journal, writer_bytes(scene, plan, journal->frames.count));
    journal->output = stream_output(path);
    journal->output.name = output_name(journal);
    journal->file = writer_create(journal->output.path, journal->output.name, scene, plan);
    lock(journal, journal->output.path);
}

void journal_publish(Journal *journal) {
    dataset_flush(&journal->file);
    stream_publish(&journal->output);
}

void journal_close(Journal *journal) {
    dataset_close(&journal->file);
    stream_abandon(&journal->output);
    if (journal->lock >= 0)
        close(journal->lock);
}

/* A checkpoint vouches for the frames before it, so they reach the disk first. */
Dataset journal_begin_checkpoint(Journal *journal, const Scene *scene, Output *output) {
    if (journal->frames.next > 0 || journal->fields.next > 0) {
        journal_publish(journal);
        stream_sync(journal->job->output_path);
    }
    *output = stream_output(journal->job->checkpoint);
    return writer_create(output->path, output->name, scene,
                         (WriterPlan){1, journal->single, journal->key});
}

void journal_end_checkpoint(Dataset *file, Output *output) {
    dataset_close(file);
    stream_sync(output->path);
    stream_finish(output);
}

#include "job/checkpoint.h"

#include <unistd.h>

#include "base/fail.h"
#include "step/storage.h"

bool checkpoint_resume(const Job *job, const RunKey *key, Reader *reader) {
    const char *name = job->checkpoint;
    bool resumes = name && access(name, F_OK) == 0;
    ranks_broadcast(&resumes, sizeof resumes);
    if (!resumes)
        return false;
    reader_close(reader);
    reader_open(reader, name);
    REQUIRE(run_key_is_in(key, &reader->file) && reader->scene.state.in_motion,
            "the checkpoint '%s' is of a different input or different options; remove it, or name "
            "another",
            name);
    if (ranks_is_root())
        note("going on from %s, in '%s'", units_show_time(reader->scene.frame.time).text, name);
    return true;
}

void checkpoint_write(Recording *recording) {
    Simulation *simulation = recording->simulation;
    Scene *scene = recording->scene;
    const Job *job = recording->job;
    Output output = {0};
    Dataset file = {0};
    /* A checkpoint vouches for the frames before it, so they reach the disk first. */
    output_sync(recording);
    storage_gather(simulation, scene);
    if (ranks_is_root()) {
        output = stream_output(job->checkpoint);
        file = writer_create(
            output.path, output.name, scene,
            (WriterPlan){1, job_is_single(job, &scene->problem), recording->key->text});
    }
    output_write_fields(recording, &file, 0);
    output_write_frame(recording, &file, 0);
    storage_write_state(simulation, &file, scene);
    if (ranks_is_root()) {
        dataset_close(&file);
        stream_sync(output.path);
        stream_finish(&output);
    }
}

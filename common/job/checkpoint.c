#include "job/checkpoint.h"

#include "base/memory.h"

void checkpoint_write(Recording *recording) {
    const Job *job = recording->job;
    /* A resumed run relies on the frames before the checkpoint, so they reach the disk first. */
    output_sync(recording);
    Output output = ranks_is_root() ? stream_output(job->checkpoint) : (Output){0};
    char *path = ranks_broadcast_text(output.path);
    const Writer writer = writer_create(path, job->checkpoint, recording->scene,
                                        (WriterPlan){&recording->simulation->state, 1,
                                                     job_is_single(job, &recording->scene->problem),
                                                     recording->key->text, VARIANT_EXACT});
    output_write_present(recording, &writer, (Extent){0, 0}, true);
    parallel_file_sync(writer.file);
    parallel_file_close(writer.file);
    if (ranks_is_root())
        stream_finish(&output);
    free(path);
}

/* The file of a run's output, which grows as it goes. Only the root has it. */
#pragma once

#include "files/stream.h"
#include "job/run_key.h"
#include "scene/writer.h"

/* How many frames and sets of fields there are. */
typedef struct {
    int frames, fields;
} Extent;

typedef struct {
    const Job *job;
    const Scene *scene;
    const RunKey *key;
    Extent planned;
    Output output;
    Dataset dataset;
    int lock;
} OutputFile;

/* Goes on with the file if some of it is `written`, and brings it up to the present format. Else an
 * earlier file of its name stays until there is something to keep in the new one. */
OutputFile output_file_open(const Job *job, const Scene *scene, const RunKey *key, Extent planned,
                            Extent written);

/* Makes room for the lists of the scene's state. */
void output_file_fit_state(OutputFile *file, Extent written);

void output_file_publish(OutputFile *file);
void output_file_close(OutputFile *file);

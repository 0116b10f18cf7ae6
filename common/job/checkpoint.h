/* The files of a run: its output, which grows as it goes, and its checkpoint. The root keeps them.
 */
#pragma once

#include "control/schedule.h"
#include "files/stream.h"
#include "scene/writer.h"

typedef struct {
    const Job *job;
    char key[24]; /* of the input and the options that shape the result */
    Schedule frames, fields;
    bool single, resumed;
    Output output;
    Dataset file;
    int lock;
} Journal;

/* If there is a checkpoint of this run, the reader is changed for one on it. */
Journal journal_plan(const Job *job, Reader *reader, bool single);

/* An earlier file of the output's name stays until there is something to keep in the new one. */
void journal_open(Journal *journal, const Scene *scene);
void journal_publish(Journal *journal);
void journal_close(Journal *journal);

/* Between these two, the caller writes the state. The checkpoint is replaced in one move. */
Dataset journal_begin_checkpoint(Journal *journal, const Scene *scene, Output *output);
void journal_end_checkpoint(Dataset *file, Output *output);

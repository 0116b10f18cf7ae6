/* The key that ties a run's output and its checkpoint to its input and its options. */
#pragma once

#include "job/job.h"
#include "scene/reader.h"

enum { KEY_SIZE = 24 };

typedef struct {
    char text[KEY_SIZE];
    char format_1[2]
                 [KEY_SIZE]; /* format 1's keys without and with contact; empty if not applicable */
} RunKey;

/* Both are collective. run_key_add_format_1 reads the input again, on the root. */
RunKey run_key_new(const Job *job, const Reader *input);
void run_key_add_format_1(RunKey *key, const Job *job);

bool run_key_is_in(const RunKey *key, const Dataset *file);

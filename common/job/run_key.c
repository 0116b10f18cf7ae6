#include "job/run_key.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "base/text.h"
#include "files/stream.h"
#include "scene/format_1.h"

static void format_key(char text[KEY_SIZE], uint64_t input, const Job *job, double guards) {
    const Method *method = &job->method;
    const double options[] = {job->end,          job->every,     job->fields_every,
                              method->dt,        method->scheme, method->kernel,
                              method->reference, guards,         method->tolerance};
    snprintf(text, KEY_SIZE, "%016" PRIx64, random_hash(input, options, sizeof options));
}

static bool has_newer_options(const Job *job) {
    return (!job->method.subgrid && !job->method.reference) ||
           job->method.contact_range != USUAL_CONTACT_RANGE;
}

RunKey run_key_new(const Job *job, const Reader *input) {
    RunKey key = {0};
    const double more[] = {job->frame_sites, job->method.step_tolerance, job->method.seed};
    /* These are hashed only when not at their defaults, so an earlier format's key is unchanged. */
    const double newer[] = {job->method.subgrid, job->method.contact_range};
    uint64_t hash = random_hash(reader_hash(input), more, sizeof more);
    if (has_newer_options(job))
        hash = random_hash(hash, newer, sizeof newer);
    if (job->stop_when != STOP_AT_END)
        hash = random_hash(hash, &(double){job->stop_when}, sizeof(double));
    format_key(key.text, hash, job, job->method.reference ? 0 : ALL_GUARDS & ~job->method.guards);
    return key;
}

/* Format 1 could turn off only contact, and its key recorded that even with --reference. */
void run_key_add_format_1(RunKey *key, const Job *job) {
    const int off = ALL_GUARDS & ~job->method.guards;
    if (ranks_is_root() && job->frame_sites == 0 && !args_given(job->args, "--step-tolerance") &&
        !has_newer_options(job) && job->stop_when == STOP_AT_END) {
        Reader input;
        reader_open_summary(&input, job->input_path, stream_input_name(job->input));
        reader_load(&input, NULL);
        for (int contact = 0; contact < 2; contact++)
            if (job->method.reference || off == (contact ? 0 : 1 << GUARD_CONTACT))
                format_key(key->format_1[contact], format_1_hash(&input.scene), job, contact);
        reader_close(&input);
    }
    ranks_broadcast(key, sizeof *key);
}

bool run_key_is_in(const RunKey *key, const Dataset *file) {
    char *found = dataset_text(file, "run_key");
    const bool same = found && *found &&
                      (file->version == 1 ? text_equal(found, key->format_1[0]) ||
                                                text_equal(found, key->format_1[1])
                                          : text_equal(found, key->text));
    free(found);
    return same;
}

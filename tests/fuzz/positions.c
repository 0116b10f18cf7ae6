#include "setup/positions.h"
#include "fuzz.h"

typedef struct {
    char *bytes;
    size_t size;
    Poses poses;
} Trial;

static void parse(void *context) {
    Trial *trial = context;
    positions_parse(trial->bytes, trial->size, "it", trial->size % 2 ? KIND_RBC : KIND_PLATELET,
                    &trial->poses);
    for (int i = 0; i < trial->poses.count; i++)
        if (!isfinite(vec_norm(trial->poses.poses[i].centre)) ||
            !(fabs(vec_norm(trial->poses.poses[i].map.row[0]) - 1) < 1e-9))
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Trial trial = {fuzz_copy(data, size), size};
    fail_attempt(parse, &trial);
    free(trial.bytes);
    free(trial.poses.poses);
    return 0;
}

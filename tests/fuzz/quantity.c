#include "base/units.h"
#include "fuzz.h"

typedef struct {
    const char *text;
    Dimension dimension;
} Trial;

static void scalar(void *context) {
    const Trial *trial = context;
    if (!isfinite(units_parse(trial->text, trial->dimension, "it")))
        abort();
}

static void vector(void *context) {
    const Trial *trial = context;
    const Vec value = units_parse_vector(trial->text, trial->dimension, "it");
    if (!isfinite(value.x) || !isfinite(value.y) || !isfinite(value.z))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_copy(data, size);
    for (Trial trial = {text, DIM_NUMBER}; trial.dimension <= DIM_PRESSURE_GRADIENT;
         trial.dimension++) {
        fail_attempt(scalar, &trial);
        fail_attempt(vector, &trial);
    }
    free(text);
    return 0;
}

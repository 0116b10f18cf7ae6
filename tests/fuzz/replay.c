/* Runs a fuzz target on files, without libFuzzer. */
#include "files/stream.h"
#include "fuzz.h"

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        size_t size = 0;
        char *bytes = stream_read_all(argv[i], &size);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
        free(bytes);
    }
    printf("%d replayed\n", argc - 1);
    return 0;
}

/* Classic files only: the others are parsed by HDF5. */
#include <stdio.h>

#include "files/scratch.h"
#include "fuzz.h"
#include "scene/reader.h"

static char *path;

static void open_scene(void *reader) {
    reader_open_path(reader, path, "it");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    path = path ? path : scratch_file();
    FILE *file = fopen(path, "we");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    if (size > 0 && data[0] == 0x89)
        return 0;
    Reader reader = {0};
    fail_attempt(open_scene, &reader);
    reader_close(&reader);
    return 0;
}

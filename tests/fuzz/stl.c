#include "meshes/stl.h"
#include "fuzz.h"
#include "meshes/closed.h"
#include "setup/lumen.h"

typedef struct {
    char *bytes;
    size_t size;
    TriMesh mesh;
    Facets facets;
} Trial;

static void parse(void *context) {
    Trial *trial = context;
    stl_parse(trial->bytes, trial->size, "it", &trial->mesh);
    closed_clean(&trial->mesh, "it");
    trial->facets = facets_of_mesh(&trial->mesh);
    lumen_fit(&trial->facets, &(Domain){{20, 16, 16}, 0.5}, 0, 0, "it");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Trial trial = {fuzz_copy(data, size), size};
    note_silence(true);
    fail_attempt(parse, &trial);
    free(trial.bytes);
    trimesh_free(&trial.mesh);
    free(trial.facets.all);
    return 0;
}

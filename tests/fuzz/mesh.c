#include "fuzz.h"
#include "meshes/closed.h"
#include "meshes/mesh_file.h"
#include "meshes/sphere_map.h"

typedef struct {
    char *bytes;
    size_t size;
    TriMesh mesh;
} Trial;

static void parse(void *context) {
    Trial *trial = context;
    mesh_file_parse(trial->bytes, trial->size, "it", &trial->mesh);
    closed_surface(&trial->mesh, LIKE_SPHERE, "it");
    free(sphere_map(&trial->mesh).places);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Trial trial = {fuzz_copy(data, size), size};
    note_silence(true);
    fail_attempt(parse, &trial);
    free(trial.bytes);
    trimesh_free(&trial.mesh);
    return 0;
}

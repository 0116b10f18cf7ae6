#include "meshes/facets.h"

#include "base/fail.h"
#include "base/memory.h"

void facets_add(Facets *facets, Facet facet) {
    REQUIRE(facets->count < MOST_MESH_TRIANGLES, "the surface has more than the limit of %d facets",
            MOST_MESH_TRIANGLES);
    RESERVE(facets->all, facets->capacity, facets->count + 1);
    facets->all[facets->count++] = facet;
}

Facets facets_of_mesh(const TriMesh *mesh) {
    const Facets facets = {NEW(Facet, mesh->count), mesh->count, mesh->count};
    for (int k = 0; k < 3 * mesh->count; k++)
        facets.all[k / 3].corner[k % 3] = mesh->points[mesh->triangles[k / 3].corner[k % 3]];
    return facets;
}

static void emit_stored(const void *source, FacetSink *sink, void *context) {
    const Facets *facets = source;
    for (int f = 0; f < facets->count; f++)
        sink(context, facets->all[f]);
}

FacetStream facets_stream(const Facets *facets) {
    return (FacetStream){emit_stored, facets, bounds_of(facets->all->corner, 3 * facets->count)};
}

#include "meshes/isosurface.h"

typedef struct {
    DistanceField *field;
    const void *context;
    Vec origin, extent; /* the extent is in steps of `fineness` */
    double fineness;
    FacetSink *sink;
    void *sink_context;
} March;

typedef struct {
    Vec place;
    double value;
} Corner;

static Vec crossing(const Corner *in, const Corner *out) {
    return vec_step(in->place, in->value / (in->value - out->value),
                    vec_sub(out->place, in->place));
}

static void add_facet_facing(const March *self, Vec a, Vec b, Vec c, Vec direction) {
    const double facing = vec_dot(vec_triangle_normal(a, b, c), direction);
    if (facing != 0)
        self->sink(self->sink_context, facing > 0 ? (Facet){{a, b, c}} : (Facet){{a, c, b}});
}

static void cut_tetrahedron(const March *self, const Corner *const corners[4]) {
    const Corner *in[4], *out[4];
    int ins = 0, outs = 0;
    for (int k = 0; k < 4; k++)
        *(corners[k]->value < 0 ? &in[ins++] : &out[outs++]) = corners[k];
    if (ins == 0 || outs == 0)
        return;
    const Vec direction = vec_sub(in[0]->place, out[0]->place);
    Vec cuts[4] = {{{0}}};
    for (int k = 0; k < ins * outs; k++)
        cuts[k] = crossing(in[k / outs], out[k % outs]);
    add_facet_facing(self, cuts[0], cuts[1], cuts[2], direction);
    if (ins == 2)
        add_facet_facing(self, cuts[1], cuts[2], cuts[3], direction);
}

/* The six tetrahedra surround the cube's diagonal, so those of adjacent cubes share their faces. */
static void cut_cube(const March *self, Vec low) {
    static const int AROUND[7] = {1, 3, 2, 6, 4, 5, 1};
    Corner corners[8];
    for (int k = 0; k < 8; k++) {
        corners[k].place =
            vec_step(self->origin, self->fineness, vec_add(low, vec(k & 1, k >> 1 & 1, k >> 2)));
        corners[k].value = self->field(self->context, corners[k].place);
    }
    for (int t = 0; t < 6; t++)
        cut_tetrahedron(self, (const Corner *const[]){&corners[0], &corners[AROUND[t]],
                                                      &corners[AROUND[t + 1]], &corners[7]});
}

/* Recurses as an octree: a cube of `side` grid steps is split only if the surface may cross it. */
static void march(const March *self, Vec low, double side) {
    for (int a = 0; a < 3; a++)
        if (low.at[a] > self->extent.at[a] - 0.5)
            return;
    const Vec middle =
        vec_step(self->origin, self->fineness, vec_step(low, side / 2, vec(1, 1, 1)));
    if (fabs(self->field(self->context, middle)) > sqrt(3) * side * self->fineness)
        return;
    if (side == 1)
        cut_cube(self, low);
    for (int k = 0; side > 1 && k < 8; k++)
        march(self, vec_step(low, side / 2, vec(k & 1, k >> 1 & 1, k >> 2)), side / 2);
}

void isosurface_emit(DistanceField *field, const void *context, Bounds bounds, double fineness,
                     FacetSink *sink, void *sink_context) {
    const Vec extent = vec_scale(1 / fineness, vec_sub(bounds.high, bounds.low));
    march(&(March){field, context, bounds.low, extent, fineness, sink, sink_context}, vec(0, 0, 0),
          exp2(ceil(log2(fmax(fmax(extent.x, extent.y), fmax(extent.z, 1))))));
}

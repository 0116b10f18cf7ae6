#include "solutes/wall_flow.h"

#include "base/memory.h"

/* The velocity is interpolated towards a neighbour along each of the face's own two axes. */
typedef struct CutFace {
    int axis;
    ptrdiff_t index, towards[2];
    real weight[2];
} CutFace;

/* The open part's middle is (1 - share) / 2 from the centre, up the slope of the distance. */
static CutFace cut_face(const Phases *phases, ptrdiff_t index, int axis) {
    const ptrdiff_t *stride = phases->grid.stride;
    const real *above = phases->wall.distance + index, *below = above - stride[axis];
    CutFace self = {axis, index};
    Vec slope = vec(0, 0, 0);
    for (int k = 0; k < 2; k++) {
        const ptrdiff_t step = stride[(axis + 1 + k) % 3];
        slope.at[k] = above[step] + below[step] - above[-step] - below[-step];
        self.towards[k] = index + (slope.at[k] > 0 ? step : -step);
    }
    for (int k = 0; k < 2; k++)
        self.weight[k] =
            (real)(fabs(vec_unit(slope).at[k]) * (1 - phases->wall.aperture.of[axis][index]) / 2);
    return self;
}

WallFlow wall_flow_new(const Phases *phases) {
    WallFlow self = {0};
    if (phases->problem->wall.count == 0)
        return self;
    self.velocity = grid_new_vector(&phases->grid);
    EACH_NODE(&phases->grid, node)
        for (int a = 0; a < 3; a++) {
            const real share = phases->wall.aperture.of[a][node.index];
            if (share == 0 || share == 1)
                continue;
            RESERVE(self.faces, self.capacity, self.count + 1);
            self.faces[self.count++] = cut_face(phases, node.index, a);
        }
    return self;
}

void wall_flow_free(const Grid *grid, WallFlow *flow) {
    grid_free_vector(grid, flow->velocity);
    free(flow->faces);
}

VectorField wall_flow_of(const WallFlow *flow, Phases *phases, VectorField fluid) {
    const Grid *grid = &phases->grid;
    if (!flow->velocity.of[0])
        return fluid;
    for (int a = 0; a < 3; a++)
        COPY(flow->velocity.of[a] - grid->origin, fluid.of[a] - grid->origin, grid->size);
    for (const CutFace *face = flow->faces; face < flow->faces + flow->count; face++) {
        const real *u = fluid.of[face->axis];
        for (int k = 0; k < 2; k++)
            flow->velocity.of[face->axis][face->index] +=
                face->weight[k] * (u[face->towards[k]] - u[face->index]);
    }
    halo_fill(&phases->halo, grid, flow->velocity.of, 3, HALO);
    return flow->velocity;
}

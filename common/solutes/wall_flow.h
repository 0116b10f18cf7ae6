/* The velocity that carries solutes. A face that the wall cuts is open only on the blood's side, so
 * its velocity is taken at the middle of that part, and not at its centre, which may be behind the
 * wall. */
#pragma once

#include "solutes/phases.h"

typedef struct {
    struct CutFace *faces;
    int64_t count, capacity;
    VectorField velocity; /* null without an immersed wall */
} WallFlow;

WallFlow wall_flow_new(const Phases *phases);
void wall_flow_free(const Grid *grid, WallFlow *flow);

/* The result has its halos filled, and is valid until the next call. Collective over all ranks. */
VectorField wall_flow_of(const WallFlow *flow, Phases *phases, VectorField fluid);

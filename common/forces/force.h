/* A force that bodies put on the fluid, and that follows from their state. */
#pragma once

#include "base/complete.h"
#include "coupling/mobility.h"
#include "coupling/route.h"
#include "forces/constraints.h"
#include "forces/wall_points.h"
#include "gaps/wall_map.h"
#include "membrane/cells.h"
#include "rbf/operator_cache.h"

/* Each has an identifier, and a stage that its time is charged to. They spread in this order. */
#define FORCE_LIST(X)                                                                              \
    X(WALL_SPRINGS, STAGE_WALL)                                                                    \
    X(PAPER_MEMBRANES, STAGE_FORCES)                                                               \
    X(AGGREGATION, STAGE_ADHESION)                                                                 \
    X(BONDS, STAGE_ADHESION)

/* What forces work on: this rank's share of it. */
typedef struct {
    const Problem *problem;
    const Method *method;
    const Frame *start; /* that the state was just made from; else null. It is gone after `open` */
    State *state;
    Cells *cells;
    WallPoints *wall;
    const WallMap *map; /* null if nothing meets a wall */
    OperatorCache *cache;
    Route *forces; /* to the fluid, and back for those that have tickets */
} Bodies;

/* A force has those of these that it needs. They stand in the order of a step. */
typedef struct {
    void (*refresh)(void *own, bool starts_cycle);
    void (*apply)(void *own, double dt); /* once in a step, adds to the cells' applied forces */
    void (*spread)(void *own);           /* adds its points to the route */
    /* A stiff one adds to the constraints, and then keeps their loads. */
    void (*constrain)(void *own, const NearbyCells *nearby, Constraints *list);
    void (*keep)(void *own, const Constraints *list);
    void (*describe)(void *own, Frame *frame);
} ForceHooks;

/* All ranks call these together. What a force carries from step to step is in the state. */
typedef struct {
    /* How much of a wave's displacement one step of this length undoes, at worst. The automatic
     * step keeps that below 2. It is zero for a force that is absent, and null for one that is
     * stable at any step. */
    double (*gain)(const Problem *problem, const Method *method, const Waves *waves, double dt);

    void *(*open)(const Bodies *bodies); /* null if the problem has no such force */
    void (*close)(void *own);
    ForceHooks hooks;
} Force;

#define DECLARE_FORCE(ID, ...) extern const Force ID##_FORCE;
FORCE_LIST(DECLARE_FORCE)

#define FORCE_CODE(ID, ...) FORCE_##ID,
enum { FORCE_LIST(FORCE_CODE) FORCES };

#define FORCE_ADDRESS(ID, ...) &ID##_FORCE,

static inline const Force *force_at(int code) {
    static const Force *const all[FORCES] = {FORCE_LIST(FORCE_ADDRESS)};
    return all[code];
}

/* The fluid and the bodies together, and their time step. All functions are collective. */
#pragma once

#include "fluid/fluid.h"
#include "forces/aggregation.h"
#include "forces/bond_forces.h"
#include "forces/joint_solve.h"
#include "forces/near_field.h"
#include "openings/cell_exchange.h"
#include "openings/opening_flows.h"
#include "reference/paper_membranes.h"
#include "rigid/rigid.h"
#include "scene/reader.h"
#include "solutes/solutes.h"
#include "step/drive.h"
#include "step/timing.h"

typedef struct {
    const Problem *problem;
    Method method;
    OperatorCache *cache;
    Partition *partition;
    State state; /* this rank's part */

    /* The rest is derived from the fields above, and is rebuilt after a rollback or a restart. */
    Fluid *fluid;
    Drive drive;
    PipeNetwork *network; /* null unless the vessel is open */
    OpeningFlows openings;
    CellExchange exchange;
    Cells cells;
    WallPoints wall;
    Subgrid subgrid;
    Membranes membranes;
    NearField *near; /* null if there is neither contact nor a sub-grid term */
    JointSolve joint;
    Aggregation *aggregation;     /* null if red cells do not attract each other */
    Adhesion *adhesion;           /* null if no cell has receptors */
    Solutes *solutes;             /* null if the problem has none */
    const Boundaries *boundaries; /* those of `near`, or else `own_boundaries` */
    Boundaries own_boundaries;
    Batches paper_membranes;   /* empty without --reference */
    Sharpener sharpener;       /* if any force is filtered */
    Rigid *rigid;              /* null if no wall or cell is rigid */
    Route route;               /* of the sites and of a wall on springs */
    Vec *start_offset;         /* of the points of a wall on springs, as the step began */
    Vec *start_velocity;       /* of the sites, as the step began */
    Vec *first_stage_velocity; /* of the sites, with --scheme rk2 */

    double dt;               /* the step last given to simulation_tune */
    bool refreshed;          /* the neighbour lists are those of the state's last refresh */
    bool removes_mean_force; /* the net force should be zero, and nothing would resist an error in
                                it */
    Vec support;             /* see gravity_support; removing the mean force includes it */
    bool watch_force;
    double largest_force; /* in the last step, on this rank, if watch_force is set */
    Vec largest_force_at;
    Timing timing;
} Simulation;

/* `scene` must be loaded in `partition`. Takes ownership of its frame and state, and keeps pointers
 * to its problem, `partition` and `cache`. The fluid's fields are read from `file`, which is null
 * if the scene has none. */
Simulation *simulation_new(Scene *scene, Reader *file, Partition *partition, const Method *method,
                           OperatorCache *cache);
void simulation_free(Simulation *simulation);

/* Call between cycles. Inserts and removes cells at the openings, and balances the load if that is
 * due. Returns whether the local cells may have changed. */
bool simulation_migrate(Simulation *simulation);

/* Prepares the rigid surfaces' solver for steps of up to `dt`. */
void simulation_tune(Simulation *simulation, double dt);

/* Searches for neighbours: at the present positions if `at_present`, and else at the positions of
 * the last refresh. */
void simulation_refresh(Simulation *simulation, bool at_present);
/* Call after a refresh. Prepares the bonds and the aggregation for the coming steps. */
void simulation_prepare(Simulation *simulation, bool starts_cycle);

void simulation_step(Simulation *simulation, double dt);

/* Clears the failure flags of the membrane and rigid solvers. */
void simulation_forget_failures(Simulation *simulation);

/* How many of this rank's wall points move with the fluid. */
static inline int simulation_moving_wall_points(const Simulation *simulation) {
    return wall_has_springs(&simulation->problem->wall) ? simulation->wall.count : 0;
}

/* Fills this rank's part of the present frame. */
void simulation_describe(Simulation *simulation, Frame *frame);

/* Zeroes the guards' times for the frame, and if `whole_run` those for the run too. */
void simulation_restart_clocks(Simulation *simulation, bool whole_run);

/* The fluid and the bodies together, and their time step. All ranks call these together. */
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
#include "step/drive.h"
#include "step/timing.h"

typedef struct {
    const Problem *problem;
    Method method;
    OperatorCache *cache;
    Partition *partition;
    State state; /* this rank's share */

    /* All the rest follows from those, and is made again after a rollback or a restart. */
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
    Aggregation *aggregation;  /* null if red cells do not attract each other */
    Adhesion *adhesion;        /* null if no cell has receptors */
    Batches paper_membranes;   /* empty without --reference */
    Sharpener sharpener;       /* if any force is filtered */
    Rigid *rigid;              /* null if nothing is */
    Route route;               /* of the sites and of a wall on springs */
    Vec *start_offset;         /* of that wall's points, as the step began */
    Vec *start_velocity;       /* of the sites, as the step began */
    Vec *first_stage_velocity; /* of the sites, with --scheme rk2 */

    double dt;      /* that it is tuned for */
    bool refreshed; /* what is near what is known for the state's last refresh */
    bool balanced;  /* the forces should sum to zero, and nothing would resist their error */
    bool watch_force;
    double largest_force; /* in the last step, on this rank, if it is watched */
    Vec largest_force_at;
    Timing timing;
} Simulation;

/* It takes over the frame and the state of a scene that is loaded in the division, and points to
 * that, to the scene's problem and to the cache. The fluid's fields are read from the scene's file,
 * if it has one; else `file` is null. */
Simulation *simulation_new(Scene *scene, Reader *file, Partition *partition, const Method *method,
                           OperatorCache *cache);
void simulation_free(Simulation *simulation);

/* Between cycles: lets cells in and out, and sends them to the ranks that they have come near, if
 * it is time. Returns whether this rank's may have changed. */
bool simulation_migrate(Simulation *simulation);

/* Sets the rigid surfaces for steps of up to this length. */
void simulation_tune(Simulation *simulation, double dt);

/* A refresh finds what is near what: at the present positions if `anew`, and else again at those of
 * the last one. */
void simulation_refresh(Simulation *simulation, bool anew);
/* It follows a refresh, and readies the bonds and the attraction for the steps to come. */
void simulation_prepare(Simulation *simulation, bool starts_cycle);

void simulation_step(Simulation *simulation, double dt);

/* Clears what the solvers have noted of their failures. */
void simulation_forget_failures(Simulation *simulation);

/* How many of this rank's wall points move with the fluid. */
static inline int simulation_moving_wall_points(const Simulation *simulation) {
    return wall_has_springs(&simulation->problem->wall) ? simulation->wall.count : 0;
}

/* This rank's share of the present frame. */
void simulation_describe(Simulation *simulation, Frame *frame);

/* Starts the guards' clocks again: those for a frame, and with `run` those for the whole run. */
void simulation_restart_clocks(Simulation *simulation, bool run);

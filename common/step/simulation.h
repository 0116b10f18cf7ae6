/* The fluid and the bodies together, and their time step. All ranks call these together. */
#pragma once

#include "fluid/fluid.h"
#include "forces/force.h"
#include "guards/guards.h"
#include "rigid/rigid.h"
#include "scene/reader.h"
#include "step/drive.h"
#include "step/ports.h"
#include "step/timing.h"

typedef struct {
    Problem *problem;
    Method method;
    OperatorCache *cache;
    Division *division;
    State state; /* this rank's share */

    /* All the rest follows from those, and is made again after a rollback or a restart. */
    Waves waves;
    Fluid *fluid;
    Drive drive;
    Conduits *conduits; /* null unless the vessel is open */
    Ports ports;
    Cells cells;
    WallPoints wall;
    Guards guards;
    void *forces[FORCES]; /* what each one's `open` gave */
    Sharpener sharpener;  /* with the sharp kernel, or anything rigid */
    Rigid *rigid;         /* null if nothing is */
    Route to_force, to_velocity, to_indicator;
    Vec *start_position, *start_offset; /* of the two-stage scheme */
    Vec *start_velocity;
    Tuning tuning;
    bool balanced; /* the forces should sum to zero, and nothing would resist their error */
    bool is_full;  /* a cell could not enter, for want of a seat */
    bool watch_force;
    double largest_force; /* in the last step, on this rank, if it is watched */
    Vec largest_force_at;
    Timing timing;
} Simulation;

/* It takes over the frame and the state of the reader's scene, which is loaded in the division. It
 * points to that, to the scene's problem and to the cache. */
Simulation *simulation_new(Reader *reader, Division *division, const Method *method,
                           OperatorCache *cache);
void simulation_free(Simulation *simulation);

/* Between cycles: lets cells in and out, and sends them to the ranks that they have come near, if
 * it is time. Returns whether this rank's may have changed, and so need a refresh. */
bool simulation_migrate(Simulation *simulation);

/* Sets the forces and the fluid for such steps. */
void simulation_tune(Simulation *simulation, Tuning tuning);

/* A refresh takes the faithful derivatives and the measures of the cells: at their present
 * positions if `anew`, and else again at those of the last one. */
void simulation_refresh(Simulation *simulation, bool anew);

/* It follows a refresh: the guards decide where to act. At the start of a cycle of this length,
 * they also correct the positions; it is zero to go on with a cycle. */
void simulation_guard(Simulation *simulation, double cycle_time);

/* One step, which is `whole_step` long before any cut.  */
void simulation_step(Simulation *simulation, double dt, double whole_step);

/* Gives the bodies the fluid's velocity, as a step leaves it. */
void simulation_take_velocities(Simulation *simulation);

/* This rank's share of the present frame. */
void simulation_describe(Simulation *simulation, Frame *frame);

/* Starts the guards' clocks again: those for a frame, and with `run` those for the whole run. */
void simulation_restart_clocks(Simulation *simulation, bool run);

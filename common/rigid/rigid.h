/* The rigid wall and the rigid cells in a step. equation.h has the condition on their load.
 *
 * A step starts from a guess of the load. If that leaves too large a residual, the load is solved
 * for, at one fluid solve per iteration. The remaining residual is fed back into the next guess, so
 * a load that changes slowly is followed at no further cost. Collective over all ranks. */
#pragma once

#include "coupling/method.h"
#include "rigid/solver.h"

typedef struct {
    RigidSolver solver;
    State *state;
    const WallPoints *wall;
    const Method *method;
    double feedback;     /* the fraction of P r that corrects the next guess */
    double reach;        /* the viscous diffusion length of a step, sqrt(nu dt) */
    double start;        /* the time of rigid_open or of the last rigid_change_cells */
    bool unknown;        /* whether the load was unknown (NaN) as the step began */
    Twist *twists;       /* of each local rigid cell, in the previous step */
    double earlier_drag; /* the scene's wall drag, reported until the load is known */
    bool failed;         /* whether no-slip was missed in a step since this was last cleared */
} Rigid;

/* Returns null if the problem has nothing rigid. */
Rigid *rigid_open(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                  State *state, const Sharpener *sharpener, const Method *method,
                  double earlier_drag);
/* Call after the local cells change. All that is known of the wall is kept. */
void rigid_change_cells(Rigid *rigid, const Cells *cells);
void rigid_close(Rigid *rigid);

/* Tunes the preconditioner and the feedback for steps of up to `dt`. Overwrites the fluid's
 * force. */
void rigid_tune(Rigid *rigid, double dt);

/* Sets each rigid cell's `force` from its last load, for the slip of the surfaces near it; or
 * clears it if `exposes` is false. */
void rigid_expose_loads(const Rigid *rigid, bool exposes);

/* A step calls these in order: rigid_begin and rigid_finish once, and the others in each stage. */
void rigid_begin(Rigid *rigid);
void rigid_spread(Rigid *rigid); /* into the sharpener */
void rigid_enforce_no_slip(Rigid *rigid, FluidStage stage);
void rigid_follow_fluid(Rigid *rigid); /* sets the local rigid cells' `motion` */
void rigid_finish(Rigid *rigid, double dt);

/* Replaces the rigid cells' velocities by the best-fitting rigid motions, as a step leaves them. */
void rigid_fit_velocities(Rigid *rigid);

/* Writes the cells' forces and stresslets, and the wall's part, to the frame. */
void rigid_describe(Rigid *rigid, Frame *frame);

/* The rigid wall and the rigid cells in a step. equation.h says what their load must do.
 *
 * A step starts from a guess of the load. If that leaves too large a residual, the load is solved
 * for, at a solve of the fluid for each iteration. What is left is fed back into the next guess, so
 * a load that changes slowly is followed at no further cost. All ranks call these together. */
#pragma once

#include "coupling/method.h"
#include "rigid/solver.h"

typedef struct {
    RigidSolver solver;
    State *state;
    const WallPoints *wall;
    const Method *method;
    double feedback;     /* the share of P r that corrects the next guess */
    double reach;        /* of viscosity in a step, sqrt(nu dt) */
    double start;        /* the time of the state that it was opened on */
    bool unknown;        /* the load, as the step began */
    Twist *twists;       /* of each own cell, in the step before */
    double earlier_drag; /* the scene's, which stands until the load is known */
    bool failed;         /* to hold, in some step since this was last cleared */
} Rigid;

/* It is null if the problem has nothing rigid. */
Rigid *rigid_open(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                  State *state, const Sharpener *sharpener, const Method *method,
                  double earlier_drag);
/* It follows a change of the own cells, and keeps all that is known of the wall. */
void rigid_change_cells(Rigid *rigid, const Cells *cells);
void rigid_close(Rigid *rigid);

/* For steps of up to this length. It uses the fluid's force. */
void rigid_tune(Rigid *rigid, double dt);

/* Puts each cell's guessed load in its member's force, for the slip of the surfaces near it; or
 * takes it out again. */
void rigid_expose_loads(const Rigid *rigid, bool exposes);

/* A step is these in turn. Those between the first and the last are called in each stage. */
void rigid_begin(Rigid *rigid);
void rigid_spread(Rigid *rigid); /* into the sharpener */
void rigid_enforce_no_slip(Rigid *rigid, const FluidStage *stage);
void rigid_follow_fluid(Rigid *rigid); /* sets the members' motions */
void rigid_finish(Rigid *rigid, double dt);

/* Makes the cells' velocities rigid ones, as a step leaves them. */
void rigid_fit_velocities(Rigid *rigid);

/* The cells' forces and stresslets, and the wall's part of the frame. */
void rigid_describe(Rigid *rigid, Frame *frame);

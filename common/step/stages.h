/* The parts of a time step, which step.c calls in this order. Each charges its wall time to a
 * timer. All functions are collective. */
#pragma once

#include "step/simulation.h"

/* Euler's scheme has one stage. --scheme rk2 has Peskin's two, each of half the step. */
typedef struct {
    double step, dt; /* the lengths of the step and of this stage */
    bool is_first, is_last;
} Stage;

/* Sets the walls' speeds, the pressure gradient and the openings' flows. */
void step_set_driving(Simulation *self, double dt);

/* Makes and breaks bonds, and sets the cells' applied forces to those of bonds and aggregation. */
void step_update_adhesion(Simulation *self, double dt);

void stage_find_membrane_forces(Simulation *self);
void stage_add_films_and_contact(Simulation *self);
void stage_spread_forces(Simulation *self, Stage stage);
void stage_advance_fluid(Simulation *self, Stage stage);
void stage_enforce_no_slip(Simulation *self, Stage stage);
void stage_interpolate(Simulation *self, Stage stage);
void stage_solve_membranes(Simulation *self, Stage stage);
void stage_solve_constraints(Simulation *self, Stage stage);
void stage_move_bodies(Simulation *self, Stage stage);

/* Adds the step to the guards' times and to the estimate of the error, and advances the time. */
void step_finish(Simulation *self, double dt);

/* For a frame: computes the membrane, film and contact forces without changing the state. */
void stages_preview_forces(Simulation *self);
void step_chemistry(Simulation *self, double dt);

/* One time step. The numbers are those of ONE STEP in rbfib-method(7). */
#include "step/stages.h"

static void take_stage(Simulation *simulation, Stage stage) {
    stage_find_membrane_forces(simulation);     /* 3 */
    stage_add_films_and_contact(simulation);    /* 4 */
    stage_spread_forces(simulation, stage);     /* 5 */
    stage_advance_fluid(simulation, stage);     /* 6 */
    stage_enforce_no_slip(simulation, stage);   /* 7 */
    stage_interpolate(simulation, stage);       /* 8 */
    stage_solve_membranes(simulation, stage);   /* 9 */
    stage_solve_constraints(simulation, stage); /* 10 */
    stage_move_bodies(simulation, stage);       /* 11 */
}

void simulation_step(Simulation *simulation, double dt) {
    step_set_driving(simulation, dt);     /* 1 */
    step_update_adhesion(simulation, dt); /* 2 */
    if (simulation->method.scheme == SCHEME_EULER) {
        take_stage(simulation, (Stage){dt, dt, .is_first = true, .is_last = true});
    } else {
        take_stage(simulation, (Stage){dt, dt / 2, .is_first = true});
        take_stage(simulation, (Stage){dt, dt / 2, .is_last = true});
    }
    step_finish(simulation, dt);    /* 12 */
    step_chemistry(simulation, dt); /* 13 */
}

/* Fills a frame from a simulation's present state. */
#include <float.h>

#include "base/memory.h"
#include "fluid/means.h"
#include "reference/wall_springs.h"
#include "scene/compact.h"
#include "step/stages.h"

/* A cell's stresslet has the moment of the forces of films and contact about its centre. In the
 * mean stress, each counts with the gap that it acts across in place of that arm. */
static void describe_pairs(const LocalCell *local, Frame *frame) {
    const Moments about_centre = site_mesh_moments(&local->mesh, local->near_force);
    Moments sum = {0};
    moments_add_scaled(&sum, -1, &about_centre);
    moments_add_scaled(&sum, -1, local->virial);
    moments_pack(&sum, &frame->pair_normal[local->index], &frame->pair_shear[local->index]);
}

/* Records the forces that the next step would apply to the fluid. Adhesion forces are left out,
 * since they can be computed from the rest of the frame. */
static void describe_cells(Simulation *self, Frame *frame) {
    const Cells *cells = &self->cells;
    if (self->problem->cell_count == 0 || self->method.reference)
        return;
    if (!self->refreshed)
        simulation_refresh(self, false);
    if (cells->applied)
        CLEAR(cells->applied, cells->site_count);
    Moments *virials = NEW(Moments, cells->count);
    EACH_LOCAL_CELL(cells, local)
        local->virial = &virials[local->index];
    drive_place_images(&self->drive, &self->state, 0);
    stages_preview_forces(self);
    membranes_describe(&self->membranes, frame);
    EACH_LOCAL_CELL(cells, local) {
        frame->contact_energy[local->index] = self->near ? self->near->energy[local->index] : 0;
        describe_pairs(local, frame);
        local->virial = NULL;
    }
    free(virials);
    for (int i = 0; i < cells->site_count; i++)
        frame->contact_pressure[i] =
            vec_norm(vec_add(self->state.contact_load[i], self->state.second_contact_load[i]));
}

void simulation_describe(Simulation *simulation, Frame *frame) {
    const State *state = &simulation->state;
    frame_resize(frame, simulation->partition->own);
    frame->time = state->time;
    frame->guards = simulation->method.guards;
    frame->subgrid = simulation->method.subgrid;
    frame->contact_range = simulation->method.contact_range;
    for (int i = 0; i < simulation->cells.site_count; i++) {
        frame->position[i] = state->position[i];
        frame->velocity[i] = state->velocity[i];
    }
    for (int g = 0; g < GUARDS; g++)
        for (int m = 0; m < simulation->cells.count; m++)
            frame->guard_share[g][m] =
                state->acted_in_frame[g][m] / fmax(state->time_in_frame, DBL_MIN);
    for (int m = 0; m < simulation->cells.count; m++) {
        frame->nucleus[m] = state->nucleus[m];
        frame->stress_dose[m] = state->stress_dose[m];
        frame->activation[m] = state->activation[m];
        frame->released[m] = state->released[m];
    }
    frame_forget_stresses(frame, true);
    describe_cells(simulation, frame);
    compact_pack(simulation->problem, simulation->partition, frame);
    drive_describe(&simulation->drive, state, frame);
    means_describe(simulation->fluid, frame);
    opening_flows_describe(&simulation->openings, state, frame);
    cell_exchange_describe(&simulation->exchange, frame);
    if (wall_has_springs(&simulation->problem->wall))
        wall_springs_describe(&simulation->wall, &simulation->problem->domain, state, frame);
    if (simulation->adhesion)
        bond_forces_describe(simulation->adhesion, frame);
    if (simulation->solutes)
        solutes_describe(simulation->solutes, frame);
    if (simulation->rigid)
        rigid_describe(simulation->rigid, frame);
}

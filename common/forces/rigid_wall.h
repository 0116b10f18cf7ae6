/* The forces that hold the immersed wall. Each rank has the points anchored in its column.
 *
 * The paper's springs must be soft at a long step, for the sake of the long waves, which the fluid
 * follows most easily. The rigid wall is instead as stiff, wave by wave, as the step allows: its
 * points are also tied to their neighbours, which makes the force about the inverse of the
 * mobility. A fading sum of its offsets takes over lasting loads. It spreads and interpolates at
 * the anchors, so it cannot creep. */
#pragma once

#include "coupling/mobility.h"
#include "forces/wall_links.h"

typedef struct {
    const Wall *wall;
    int count;
    int *index; /* in the scene's wall */
    Vec *offset, *velocity, *memory, *position, *force;
    WallLinks links; /* of a rigid wall. Their values are the strain: the offset plus the memory */

    double step; /* that these are tuned for. The memory is kept over it, so a new step keeps its
                    force */
    double tangent_stiffness, normal_stiffness, tension, memory_rate;
    double slip; /* the speed along a vessel's wall, for each shear stress, that counts as rest */
} Tether;

Tether tether_new(const Wall *wall, const Grid *grid);
void tether_free(Tether *tether);

static inline bool tether_is_rigid(const Tether *tether) {
    return tether->wall->stiffness == 0;
}

/* Sets the rigid wall's stiffness for a step. */
void tether_tune(Tether *tether, const Waves *waves, double dt);

/* The kernel smears the kink that a wall makes in the flow, so that holding the smeared velocity at
 * zero narrows a vessel by a third of a spacing. This takes that part off the velocities. */
void tether_slip(Tether *tether);

/* After each step. */
void tether_remember(Tether *tether, double dt);

/* All ranks together find the positions and the forces. */
void tether_forces(Tether *tether);

/* Puts the points' state into the root's wall, and their summary into the frame. */
void tether_gather(const Tether *tether, const Grid *grid, Wall *wall);
void tether_summarise(Tether *tether, Vec flow, Frame *frame);

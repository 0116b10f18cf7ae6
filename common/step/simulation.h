/* The fluid and the bodies together, and their time step. All ranks call these together. */
#pragma once

#include "coupling/route.h"
#include "fluid/fluid.h"
#include "forces/rigid_wall.h"
#include "guards/contact.h"
#include "scene/reader.h"
#include "step/timing.h"

typedef struct {
    Scene *scene;
    Method method;
    Waves waves;
    Fluid *fluid;
    Cells cells;
    Tether tether;
    Contact contact;
    Route forces, sites, interiors;
    Vec *start_position, *start_offset; /* of the two-stage scheme */
    double time;
    double tuned_step, lag;
    bool balanced; /* the forces should sum to zero, and nothing would resist their error */
    bool watch_force;
    double largest_force; /* in the last step, on this rank, if it is watched */
    Vec largest_force_at;
    Timing timing;
} Simulation;

Simulation *simulation_new(Reader *reader, const Method *method, OperatorCache *cache);
void simulation_free(Simulation *simulation);

/* Takes the faithful derivatives and the measures of the base, which may first be renewed. */
void simulation_refresh(Simulation *simulation, bool renew);

/* Finds the contact forces of the base. If it is `renewed`, so that the positions are the base,
 * this also corrects them for fine strain, volume and contact. */
void simulation_settle(Simulation *simulation, bool renewed);

/* Sets the wall's stiffness and the membranes' lag for steps of up to this length. */
void simulation_tune(Simulation *simulation, double step);
void simulation_step(Simulation *simulation, double dt);

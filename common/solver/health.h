/* Signs that a run is going wrong. */
#pragma once

#include "solver/simulation.h"

typedef enum {
    HEALTHY,
    UNEASY,    /* more care may help, but the cause may be physical */
    TROUBLED,  /* the step is too long */
    BROKEN,    /* the state is of no use */
    FORBIDDEN, /* by the stopping condition */
} Condition;

typedef struct {
    Condition condition;
    char account[200]; /* what was seen, and where */
} Diagnosis;

typedef struct {
    Vec *velocity, *change; /* of the own sites and wall points, at the step before */
    int seen;               /* steps in that record */
    double swing;           /* the largest reversal of a change of velocity, times the step */
    int swing_at;
    double expected_speed;
} Health;

Health health_new(const Simulation *simulation);
void health_free(Health *health);

/* After each step: the last few before a check are observed, and any other breaks the record. */
void health_forget(Health *health);
void health_observe(Health *health, const Simulation *simulation, double dt);

/* These give every rank the worst that any rank finds. */
Diagnosis health_check_motion(Health *health, const Simulation *simulation, double dt);

/* Of the positions against the base, and then of a fresh base. */
Diagnosis health_check_volumes(const Simulation *simulation);
Diagnosis health_check_membranes(const Simulation *simulation);

/* Of the contact at the start of the cycle. Shorter cycles part surfaces faster. */
Diagnosis health_check_contact(const Simulation *simulation);

/* The paper's stopping condition, on the last step's force. */
Diagnosis health_check_force(const Simulation *simulation, double dt);

/* Signs that a run is going wrong. */
#pragma once

#include "solver/simulation.h"

typedef enum {
    HEALTHY,
    UNEASY,   /* more care may help, but the cause may be physical */
    TROUBLED, /* the step is too long */
    BROKEN,   /* the state is of no use */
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

/* After each of the last few steps before a check. */
void health_observe(Health *health, const Simulation *simulation, double dt);

/* Both give every rank the worst that any rank finds. The first also empties the record. */
Diagnosis health_check_motion(Health *health, const Simulation *simulation, double dt);
Diagnosis health_check_membranes(const Simulation *simulation);

/* The paper's stopping condition, on the last step's force. */
Diagnosis health_check_force(const Simulation *simulation, double dt);

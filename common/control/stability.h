/* Signs that a run is going wrong. */
#pragma once

#include "step/simulation.h"

typedef enum {
    HEALTHY,
    INEXACT,       /* the estimate of the error is too large */
    WARNING,       /* worth a note, but the cause may be physical */
    UNSTABLE,      /* the step is too long */
    DIVERGED,      /* the state is of no use */
    FORCE_LIMITED, /* by the stopping condition */
} Condition;

typedef struct {
    Condition condition;
    char message[200]; /* what was seen, and where */
} Diagnosis;

typedef struct {
    Vec *velocity, *change; /* of the own sites and wall points, at the step before */
    int seen;               /* steps in that record */
    double oscillation;     /* the largest reversal of a change of velocity, times the step */
    int oscillation_at;
    double expected_speed;
    double *reversal; /* in the step before */
} Stability;

Stability stability_new(const Simulation *simulation);
void stability_free(Stability *stability);

/* It follows a change of the own cells. */
void stability_fit(Stability *stability, const Simulation *simulation);

/* After each step: the last few before a check are observed, and any other breaks the record. */
void stability_forget(Stability *stability);
void stability_observe(Stability *stability, const Simulation *simulation, double dt);

/* These give every rank the worst that any rank finds. */
Diagnosis stability_check_motion(Stability *stability, const Simulation *simulation, double dt);

/* The first compares the positions with those at the last refresh; the second follows a new one. */
Diagnosis stability_check_volumes(const Simulation *simulation);
Diagnosis stability_check_membranes(const Simulation *simulation);

/* Whether the rigid surfaces have held in each step since the last call. */
Diagnosis stability_check_rigid(const Simulation *simulation);

/* Whether the last step found a site within another surface. */
Diagnosis stability_check_contact(const Simulation *simulation);

/* Whether each membrane's solve has converged since the last call. */
Diagnosis stability_check_solves(Simulation *simulation);

/* It follows a refresh. Returns whether it has noted a membrane that a real one would not survive.
 */
bool stability_note_tearing(const Simulation *simulation);
/* The same for a fold that the sites cannot resolve. */
bool stability_note_folds(const Simulation *simulation);

/* The paper's stopping condition, on the last step's force. */
Diagnosis stability_check_force(const Simulation *simulation, double dt);

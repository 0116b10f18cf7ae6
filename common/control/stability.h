/* Signs that a run is going wrong. */
#pragma once

#include "step/simulation.h"

typedef enum {
    HEALTHY,
    INEXACT,       /* the estimate of the error is too large */
    WARNING,       /* worth a note, but the cause may be physical */
    UNSTABLE,      /* the step is too long */
    DIVERGED,      /* the state is of no use */
    FORCE_LIMITED, /* the step exceeds the limit of --stop-on-force */
} Condition;

typedef struct {
    Condition condition;
    char message[200]; /* what was seen, and where */
} Diagnosis;

typedef struct {
    Vec *velocity, *change; /* of the local sites and wall points, at the previous step */
    int seen;               /* the number of consecutive steps observed */
    double oscillation;     /* the largest reversal of a change of velocity, times the step */
    int oscillation_at;
    double expected_speed;
    double *reversal; /* of each point, at the previous step */
} Stability;

Stability stability_new(const Simulation *simulation);
void stability_free(Stability *stability);

/* Resizes the arrays. Call after the local cells change. */
void stability_fit(Stability *stability, const Simulation *simulation);

/* Call one after each step: observe for the last few steps before a check, and else forget. */
void stability_forget(Stability *stability);
void stability_observe(Stability *stability, const Simulation *simulation, double dt);

/* Each check returns, on every rank, the worst diagnosis of any rank. */
Diagnosis stability_check_motion(Stability *stability, const Simulation *simulation, double dt);

/* Call stability_check_volumes before a refresh, since it compares the volumes with those at the
 * last one. Call stability_check_membranes after a refresh. */
Diagnosis stability_check_volumes(const Simulation *simulation);
Diagnosis stability_check_membranes(const Simulation *simulation);

/* Whether the rigid surfaces have met the no-slip condition in each step since the last call. */
Diagnosis stability_check_rigid(const Simulation *simulation);

/* Whether the last step found a site within another surface. */
Diagnosis stability_check_contact(const Simulation *simulation);

/* Whether each membrane's solve has converged since the last call. */
Diagnosis stability_check_solves(Simulation *simulation);

/* Call after a refresh. Prints a note if a real membrane would have torn; returns whether it
 * did. */
bool stability_note_tearing(const Simulation *simulation);
/* Likewise for a fold that the sites cannot resolve. */
bool stability_note_folds(const Simulation *simulation);

/* The paper's stopping condition, on the last step's force. */
Diagnosis stability_check_force(const Simulation *simulation, double dt);

/* The bounds on the automatic step. */
#pragma once

#include "coupling/method.h"
#include "openings/inflows.h"
#include "scene/problem.h"

/* About the largest speed that the walls and the forces can bring about. The peaks are those of an
 * open vessel. */
double step_bounds_flow_speed(const Problem *problem, Peaks peaks);

/* At a longer step, bound cells roll too fast. It is infinite if no cell can bind. */
double step_bounds_for_bonds(const Problem *problem, Peaks peaks);

typedef struct {
    double longest;  /* that the flow allows */
    double first;    /* that a run starts with; a longer one counts as long */
    double shortest; /* that the estimate of the error may ask for */
} StepBounds;

/* The first two are round steps. They depend on no state, so a run in several parts takes the steps
 * of an unbroken one. */
StepBounds step_bounds(const Problem *problem, const Method *method, Peaks peaks);

/* The bounds on the automatic step. */
#pragma once

#include "coupling/method.h"
#include "openings/inflows.h"
#include "scene/problem.h"

/* Estimates the largest speed that the walls and the forces can cause. `peaks` are those of an open
 * vessel, or zero. */
double step_bounds_flow_speed(const Problem *problem, Peaks peaks);
double step_bounds_shear_rate(const Problem *problem, Peaks peaks);

/* Returns the step above which bound cells roll too fast; infinity if no cell can bind. */
double step_bounds_for_bonds(const Problem *problem, Peaks peaks);

typedef struct {
    double longest;  /* the longest step that the flow allows */
    double first;    /* the step that a run starts with; a longer one counts as long */
    double shortest; /* the shortest step that the error estimate may choose */
} StepBounds;

/* `longest` and `first` are round steps. The bounds depend on no state, so a resumed run takes the
 * steps of an unbroken one. */
StepBounds step_bounds(const Problem *problem, const Method *method, Peaks peaks);

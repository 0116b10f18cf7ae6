/* The self-diffusivity of a population across the flow, from the growth of its mean square
 * displacement M between the lags t and 2 t:
 *
 *     D = (M(2 t) - M(t)) / (2 t).
 *
 * The difference leaves out the to and fro of single encounters. M is over all cells and all frames
 * that they may start from, and the population's mean drift is taken out first. */
#pragma once

#include "analysis/trajectory.h"

/* The centres of one cell in the consecutive frames that have it. */
typedef struct {
    int identity, population;
    int first; /* its first frame, counted from the trajectory's */
    Vec *centres;
    int64_t count, capacity;
} Path;

/* The cells of one kind and label. */
typedef struct {
    int kind;
    char label[LABEL_SIZE];
} PopulationName;

typedef struct {
    const double *times;
    int frames;
    Path *all;
    int64_t count, capacity;
    PopulationName *populations; /* in the order of their first cells */
    int64_t population_count, population_capacity;
} Paths;

/* Reads the frames, and follows the selected cells. */
Paths diffusion_paths(Trajectory *trajectory);
void diffusion_free(Paths *paths);

typedef struct {
    int cells; /* that were there for two lags */
    Vec value,
        error; /* along y and z; the error is the larger of that over cells, and that over time */
} Diffusivity;

Diffusivity diffusion_of(const Paths *paths, int population, double lag);

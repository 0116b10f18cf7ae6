/* The flow through an open vessel's openings.
 *
 * The vessel is shut by its caps, and the fluid behind its wall is at rest. Just within each cap, a
 * sheet of source or sink gives the flow of that opening. Where the pressure is given, the flow is
 * that of openings/inflows.h, under a pressure that is corrected by what the collar measures.
 * All ranks call these together. */
#pragma once

#include "coupling/wall_points.h"
#include "fluid/fluid.h"
#include "openings/inflows.h"

/* A grid cell of this rank, and its h s for a unit flow. */
typedef struct {
    ptrdiff_t index;
    int opening;
    double weight;
} SourceCell;

typedef struct {
    const PipeNetwork *network; /* null unless the vessel is open */
    Fluid *fluid;
    const WallPoints *wall;
    SourceCell *sources;
    int64_t count, capacity;

    /* For each opening. */
    double *ring_area;
    double *lead_resistance; /* from the opening to its collar */
    double *flows;           /* that the fluid's source has */

    bool on_trial; /* the extra pressures stay as they are */
} OpeningFlows;

OpeningFlows opening_flows_new(const PipeNetwork *network, Fluid *fluid, const WallPoints *wall);
void opening_flows_free(OpeningFlows *openings);

/* For the step that starts from the state. */
void opening_flows_step(OpeningFlows *openings, State *state, double dt);

/* What each given pressure lacks at the state's time; 0 for the other openings. Returns the largest
 * pressure's size. */
double opening_flows_misses(const OpeningFlows *openings, const State *state, double *misses);

/* The pressure behind the wall; NaN in a vessel that is not open. */
double opening_flows_pressure_level(const OpeningFlows *openings, const State *state);

void opening_flows_describe(const OpeningFlows *openings, const State *state, Frame *frame);

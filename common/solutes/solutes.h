/* Solutes, which the flow carries, and which diffuse, cross surfaces, decay and react. In each
 * phase
 *
 *     dc/dt + u . grad c = div (D grad c) - k c + sources,
 *
 * and a surface passes the flux P (c of the plasma - c behind it / K). A step advects the fields
 * (transport.h), cuts the grid anew (phases.h), restores each compartment's amount (ledger.h), and
 * solves for the rest implicitly (diffusion_solver.h). All functions are collective over all ranks.
 */
#pragma once

#include "membrane/cells.h"
#include "openings/opening_flows.h"
#include "scene/reader.h"

typedef struct Solutes Solutes;

/* What the solutes read of a simulation. They keep these pointers. */
typedef struct {
    State *state;
    const Cells *cells;
    Fluid *fluid;
    const OpeningFlows *openings;
} Carrier;

/* Returns null if the problem has no solute. Their state comes from the last frame and its fields;
 * `file` may be null. */
Solutes *solutes_open(Carrier carrier, const Frame *frame, const Reader *file);
void solutes_close(Solutes *solutes);

/* Call once the fluid and the cells have taken their step. */
void solutes_step(Solutes *solutes, double dt);

/* The mean concentration of the platelets' agonist on each of the problem's cells, in that step. */
const double *solutes_agonist(const Solutes *solutes);

/* The iterations of their implicit steps so far. */
double solutes_iterations(const Solutes *solutes);
/* How many of those steps stopped short of their tolerance. */
double solutes_misses(const Solutes *solutes);

void solutes_describe(Solutes *solutes, Frame *frame);
void solutes_write_fields(Solutes *solutes, ParallelFile *file, int index);

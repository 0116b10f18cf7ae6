/* The solutes' state, and what the files of this folder share. */
#pragma once

#include "openings/opening_flows.h"
#include "solutes/diffusion_solver.h"
#include "solutes/solutes.h"
#include "solutes/sources.h"
#include "solutes/wall_flow.h"

/* Since the solute was added, in amol; and its centre at the start of the last cycle. */
typedef struct {
    double entered, left, made, used, restored;
    Vec centre;
} Totals;

/* One solute. Its arrays lie in the state's `solutes`. */
typedef struct {
    const Solute *solute;
    int number;
    /* The concentration over the partition; null for a phase that the solute cannot reach. */
    real *field[PHASES];
    double *mean;   /* the concentration in each compartment */
    double *passed; /* inwards, at each opening */
    Totals *totals;
    /* With haem: its saturation, and the mean of that in each cell, which is NaN but in red ones.
     */
    real *saturation;
    double *mean_saturation;
} Species;

/* What the owner of a cell tells all ranks in a step. */
typedef struct {
    double share;   /* of its volume that is past the openings' entry depth */
    double opening; /* that it is passing through, or NO_OPENING */
    double release; /* of the agonist */
} CellReport;

struct Solutes {
    const Problem *problem;
    State *state;
    const Cells *cells;
    const Fluid *fluid;
    const OpeningFlows *openings;
    Species *species;
    double *share, *identity; /* of each cell as the means have it; in the state's `solutes` */

    /* The rest is work space, or follows from the above. */
    Phases *phases;
    DiffusionSolver diffusion;
    WallFlow flow;
    VectorField velocity; /* from `flow`, in this step */
    Sources sources;
    CellReport *reports;
    double *whole_volume; /* of each cell */
    double blood_volume;
    double *volume;  /* of each compartment */
    double *agonist; /* the mean concentration on each cell's membrane */
    real *work[2];
    real *before[PHASES]; /* spare fields, if any solute binds to haem */
};

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_SPECIES(solutes, species)                                                             \
    for (const Species *species = (solutes)->species;                                              \
         species < (solutes)->species + (solutes)->problem->solute_count; species++)
// NOLINTEND(bugprone-macro-parentheses)

/* What a compartment holds in each volume, haem's oxygen included. */
static inline double species_content(const Species *species, const Problem *problem,
                                     int compartment) {
    const bool has_heme = species->saturation && compartment < problem->cell_count &&
                          !isnan(species->mean_saturation[compartment]);
    return species->mean[compartment] +
           (has_heme ? species->solute->heme * species->mean_saturation[compartment] : 0);
}

/* The amount in some compartments. */
double species_amount(const Solutes *solutes, const Species *species, Span compartments);

/* Sets a cell's means to those of a uniform concentration, with its haem at equilibrium. */
void species_fill_cell(const Species *species, const Problem *problem, int cell,
                       double concentration);

/* These are in carriage.c. The first sets `reports`, and takes in the cells that are new in their
 * slots. The second sets `volume` from `share`. */
void solutes_gather_cells(Solutes *solutes, double dt);
void solutes_find_volumes(Solutes *solutes);

/* Advects the fields, and books what passes the openings; in carriage.c. */
void solutes_carry(Solutes *solutes, double dt);

/* Diffusion, exchange, sources, decay and reactions; in reaction.c. */
void species_react(Solutes *solutes, const Species *species, double dt);

/* Sets `centre` and `variance` of a solute, and takes the centre's periodic image that is nearest
 * to the one given; in spread.c. */
void species_spread(const Solutes *solutes, const Species *species, Vec *centre, Vec *variance);

/* Cuts the grid at the cells' present positions. */
static inline void solutes_cut_grid(const Solutes *solutes) {
    phases_update(solutes->phases, solutes->cells, solutes->state->image_offset, solutes->volume);
}

/* Gives a solute's fields the means that are booked. */
void species_restore(const Solutes *solutes, const Species *species);

/* Continues a solute's fields beyond their phases. */
void species_extend(const Solutes *solutes, const Species *species);

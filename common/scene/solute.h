/* Solutes, their sources, and the platelets' activation. Amounts are in amol, so concentrations are
 * in amol/µm³, which is mmol/L. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "scene/injury.h"

enum { MOST_SOLUTES = 1000, MOST_SOURCES = 10000, NO_SOLUTE = -1, NAME_SIZE = 64 };

/* Where a solute can be. The tissue is all that lies behind the immersed wall. */
typedef enum { PHASE_PLASMA, PHASE_CELLS, PHASE_TISSUE, PHASES } Phase;

typedef struct {
    char name[NAME_SIZE];
    double diffusivity[PHASES];
    double initial[PHASES];      /* the concentrations that it starts with */
    double permeability[PHASES]; /* of the surface between a phase and the plasma */
    double partition[PHASES];    /* a phase's concentration over the plasma's, at equilibrium */
    double decay;

    /* Oxygen alone has these. `p50` is the plasma's concentration at which the red cells' haem is
     * half saturated, and `consumption` is the tissue's, per unit volume. */
    double heme, p50, hill, consumption;
} Solute;

#define OXYGEN "oxygen"

/* In amol/µm³: one ml of gas at 0 °C and one atmosphere in each ml. */
#define GAS_DENSITY (1e6 / 22414)

/* Oxygen's concentration in plasma for each mmHg of its tension. */
#define OXYGEN_PER_MMHG (2.82e-5 * GAS_DENSITY)

static inline bool solute_is_oxygen(const Solute *solute) {
    return solute->p50 > 0;
}

static inline double solute_partition(const Solute *solute, Phase phase) {
    return phase == PHASE_PLASMA ? 1 : solute->partition[phase];
}

/* Hill's saturation, at equilibrium with this concentration in plasma. */
static inline double solute_saturation(const Solute *oxygen, double concentration) {
    const double x = pow(concentration / oxygen->p50, oxygen->hill);
    return x / (1 + x);
}

/* Reports give oxygen as a tension, and other solutes in µmol/L. */
static inline double solute_shown_scale(const Solute *solute) {
    return solute_is_oxygen(solute) ? 1 / OXYGEN_PER_MMHG : 1e3;
}

/* Rejects a text that cannot name a solute. `where` starts the error message. */
void solute_check_name(const char *name, const char *where);

typedef enum {
    SOURCE_BOLUS,
    SOURCE_POINT,
    SOURCE_WALL_VALUE,
    SOURCE_WALL_FLUX,
    SOURCE_OPENING,
    SOURCE_TYPES
} SourceType;
#define SOURCE_TYPE_WORDS "bolus point wall-concentration wall-flux opening"

enum { SIDE_ANY, SIDE_BOTTOM, SIDE_TOP, SIDES };

typedef struct {
    int solute, type;
    int opening, side;
    Vec centre;
    double radius;                /* of its ball; 0 for all walls */
    double concentration, inside; /* in plasma and in cells; NaN leaves one as it is */
    double rate, flux;
} SoluteSource;

static inline bool source_is_on_wall(const SoluteSource *source) {
    return source->type == SOURCE_WALL_VALUE || source->type == SOURCE_WALL_FLUX;
}

/* The parameters of adhesion/activation.h. A rate or a threshold of 0 turns its part off. */
typedef struct {
    int agonist; /* a solute, or NO_SOLUTE */
    double threshold, rate;
    double release, release_time;
    double shear_threshold, shear_time;
    double bound_rate;
    double shear_gain; /* on GPIb's on-rates, in high shear */
    Injury firm;       /* the chemistry of an active platelet's second bond */
    double firm_reach; /* as it was given; 0 follows the injuries */
} Activation;

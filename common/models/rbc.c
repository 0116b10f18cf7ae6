/* The red cell. */
#include "models/kind.h"

/* The biconcave disc of Evans and Fung (1972), as the paper rounds it. */
static const Contour BICONCAVE = {{0.105, 1, -0.56}};

/* The paper's bending force is twice the gradient of its energy, so the modulus that gives its
 * results is twice the one that it prints. */
const Material PAPER_RED_CELL = {LAW_SKALAK, .shear_modulus = 2.5e-3, .bulk_modulus = 0.25,
                                 .bending_modulus = 4e-4, .membrane_viscosity = 0.25};

/* E and kappa are fitted to the diameters of Mills et al. (2004); see pipelines/tweezers. */
static const Material FITTED = {LAW_SKALAK, .shear_modulus = 3.9e-3, .bulk_modulus = 0.25,
                                .bending_modulus = 1.5e-4, .membrane_viscosity = 0.25};

/* pipelines/fit gives E and kappa from the resting shape and the stretch by optical tweezers, and
 * nu and its thinning from the recovery of shape and tank-treading. G is far below a real
 * bilayer's, but keeps the area within 2% in a capillary. */
static const Material REAL = {LAW_SKALAK,
                              .shear_modulus = 4.94e-3,
                              .bulk_modulus = 2,
                              .bending_modulus = 1.37e-4,
                              .membrane_viscosity = 465,
                              .thinning = 0.495,
                              .thinning_rate = 6.75e-6,
                              .interior_viscosity = 6,
                              .stress_free = SHAPE_OBLATE,
                              .density = 1.1};

/* The real cell of format 2, which was not fitted to tank-treading. */
static const Material REAL_V1 = {LAW_SKALAK,
                                 .shear_modulus = 4.5e-3,
                                 .bulk_modulus = 2,
                                 .bending_modulus = 2e-4,
                                 .membrane_viscosity = 1000,
                                 .thinning = 0.4,
                                 .interior_viscosity = 6,
                                 .stress_free = SHAPE_OBLATE};

static const KindDefaults DEFAULTS = {
    3.91, {2500, 10000, 5}, KIND_RBC, {&PAPER_RED_CELL, &FITTED, &REAL, &REAL_V1}};

EVERY_FIELD
const Kind RBC_KIND = {"rbcs", &BICONCAVE, &DEFAULTS, BENDS_FROM_FLAT, SOFT, {{0.84, 0.13, 0.14}}};

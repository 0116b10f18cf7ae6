/* The paper's resting platelet. */
#include "models/kind.h"

/* 3.1 µm wide and 1 µm thick. */
static const Contour SPHEROID = {{0.5 / 1.55, 0, 0}};

/* As for the red cell, the bending modulus is twice the printed one. */
static const Material PAPER = {LAW_NEO_HOOKEAN, .shear_modulus = 0.1, .bulk_modulus = 1,
                               .bending_modulus = 4e-3};

static const KindDefaults DEFAULTS = {1.55, {900, 900, 0}, KIND_PLATELET, {&PAPER}};

EVERY_FIELD
const Kind PLATELET_KIND = {"platelets", &SPHEROID,           &DEFAULTS, BENDS_FROM_STRESS_FREE,
                            STIFF,       {{1.00, 0.78, 0.20}}};

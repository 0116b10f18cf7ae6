/* A white cell, as an elastic capsule or as a viscous drop. */
#include "models/kind.h"

static const Contour BALL = {{1, 0, 0}};

/* E is a third of 1.2 dyn/cm, the stiffness of the softer neutrophil that Pawar, Jadhav, Eggleton
 * and Konstantopoulos (2008) rolled on selectin. The radius, and kappa of 200 kT, are those of
 * HemoCell's white cell. */
static const Material ROLLING = {LAW_RUBBER, .shear_modulus = 0.4, .bending_modulus = 8.3e-4};

/* A neutrophil as a liquid drop: the viscosity of Hochmuth and Needham (1990), and a nucleus of a
 * fifth of its volume. */
static const Material REAL = {LAW_NEO_HOOKEAN, .bending_modulus = 8.3e-4, .interior_viscosity = 1e5,
                              .density = 1.08, .cortical_tension = 0.03,  .nucleus = 0.585};

static const KindDefaults DEFAULTS = {
    4, {2500, 10000, 5}, KIND_RBC, {&ROLLING, [PRESET_REAL] = &REAL}};

EVERY_FIELD
const Kind WBC_KIND = {"wbcs", &BALL, &DEFAULTS, BENDS_FROM_FLAT, STIFF, {{0.93, 0.92, 0.86}}};

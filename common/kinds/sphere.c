/* A spherical capsule, with the material and the density of sites of the paper's red cell. */
#include "kinds/kind.h"

static const Contour BALL = {{1, 0, 0}};

static const Material PAPER = {LAW_SKALAK, .shear_modulus = 2.5e-3, .bulk_modulus = 0.25,
                               .bending_modulus = 4e-4, .membrane_viscosity = 0.25};

static const KindDefaults DEFAULTS = {3, {2500, 10000, 5}, KIND_RBC, {&PAPER}};

EVERY_FIELD
const Kind SPHERE_KIND = {"spheres", &BALL, &DEFAULTS, BENDS_FROM_FLAT, SOFT, {{0.25, 0.55, 0.85}}};

/* A spherical capsule, with the material and the density of sites of the paper's red cell. */
#include "models/kind.h"

static const Contour BALL = {{1, 0, 0}};

static const KindDefaults DEFAULTS = {3, {2500, 10000, 5}, KIND_RBC, {&PAPER_RED_CELL}};

EVERY_FIELD
const Kind SPHERE_KIND = {"spheres", &BALL, &DEFAULTS, BENDS_FROM_FLAT, SOFT, {{0.25, 0.55, 0.85}}};

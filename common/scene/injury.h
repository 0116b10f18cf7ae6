/* An injury: a part of the walls that receptors bind to, and the chemistry of their bonds. */
#pragma once

#include "scene/domain.h"

enum { MOST_INJURIES = 10000, MOST_RECEPTORS = 200000 }; /* per scene, and per cell */

/* The bond_injury of an unbound receptor, and the bond_partner of a bond to the wall. */
enum { NO_INJURY = -1, NO_PARTNER = -1 };

/* The bond_injury of an active platelet's firm bond, whose chemistry is the activation's. */
enum { FIRM_BOND = MOST_INJURIES };

enum { BOND_GPIB, BOND_SELECTIN, BOND_TYPES };
#define BOND_WORDS "gpib selectin"
#define BOND_CHOICES "gpib|selectin"

typedef struct {
    Vec centre;
    double radius; /* of the ball that contains the injury; 0 for everywhere */
    int bond;      /* the type of bond that supplied the defaults */
    int binds;     /* bit k is set if cells of kind k bind */
    double density, on_rate, capture_rate;
    double off_rate, compliance, catch_rate, catch_compliance;
    double stiffness, length; /* of a real bond */
    double reach;             /* a slack bond's length in the run; coarse if above `length` */
} Injury;

static inline bool injury_binds(const Injury *injury, int kind) {
    return injury->binds >> kind & 1;
}

/* A coarse bond is this much longer than the real one and its rest gap together, in µm. */
#define COARSE_PLAY 0.2

/* The rest gap g0 that a bound platelet, white or rigid cell keeps from the wall. Other cells keep
 * 2 g0, as do two bound platelets, and their bonds are longer by g0. */
static inline double injury_rest_gap(const Injury *injury) {
    return fmax(0, injury->reach - injury->length - COARSE_PLAY);
}

/* A bond's stiffness. A coarse bond has 1 pN/nm in series, so that bonds share a cell's load. */
static inline double injury_spring(const Injury *injury) {
    return 1 / (1 / injury->stiffness + (injury->reach > injury->length));
}

/* The off-rate under a tension F at 37 °C: Bell's slip path, plus the second path of a catch bond.
 *     k = k_slip exp(x_slip F / kT) + k_catch exp(-x_catch F / kT) */
double injury_off_rate(const Injury *injury, double tension);

/* Returns which wall a wall point lies on: 0 for the box's bottom, 1 for its top, or IMMERSED. */
enum { IMMERSED = -1 };
int injury_side(const Domain *domain, Vec point);

/* The wall's velocity at `point`, if the box's walls move at their given speeds. */
Vec injury_wall_velocity(const Domain *domain, Vec point);

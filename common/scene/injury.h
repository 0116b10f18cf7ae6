/* An injury: a part of the walls that receptors bind to, and the chemistry of their bonds. */
#pragma once

#include "scene/domain.h"

enum { MOST_INJURIES = 10000, MOST_RECEPTORS = 200000 }; /* in a scene, and on a cell */

/* What a free receptor has for its injury, and what a bond to the wall has for its partner. */
enum { NO_INJURY = -1, NO_PARTNER = -1 };

enum { BOND_GPIB, BOND_SELECTIN, BOND_TYPES };
#define BOND_WORDS "gpib selectin"
#define BOND_CHOICES "gpib|selectin"

typedef struct {
    Vec centre;
    double radius; /* of the ball that it lies in; 0 for everywhere */
    int bond;      /* that its defaults came from */
    int binds;     /* it has a bit for each kind of cell */
    double density, on_rate, capture_rate;
    double off_rate, compliance, catch_rate, catch_compliance;
    double stiffness, length; /* of a real bond */
    double reach;             /* a longer one than that length makes the bond coarse */
} Injury;

static inline bool injury_binds(const Injury *injury, int kind) {
    return injury->binds >> kind & 1;
}

/* A coarse bond is this much longer than the real one and its rest gap together, in µm. */
#define COARSE_PLAY 0.2

/* g0, which a bound platelet, white or rigid cell keeps from the wall. Other cells keep twice that,
 * as do two bound platelets, and their bonds are longer by as much. */
static inline double injury_rest_gap(const Injury *injury) {
    return fmax(0, injury->reach - injury->length - COARSE_PLAY);
}

/* A coarse bond has a spring of 1 pN/nm in series, so that a cell's bonds share its load. */
static inline double injury_spring(const Injury *injury) {
    return 1 / (1 / injury->stiffness + (injury->reach > injury->length));
}

/* Bell's slip, beside the second path of a catch bond, at 37 °C:
 *     k = k_slip exp(x_slip F / kT) + k_catch exp(-x_catch F / kT) */
double injury_off_rate(const Injury *injury, double tension);

/* The side of the box that a point of some wall lies on, or IMMERSED. */
enum { IMMERSED = -1 };
int injury_side(const Domain *domain, Vec point);

/* The velocity of the wall there, if the box's walls move at their given speeds. */
Vec injury_wall_velocity(const Domain *domain, Vec point);

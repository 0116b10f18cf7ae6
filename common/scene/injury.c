#include "scene/injury.h"

/* Boltzmann's constant times 37 °C, in nN µm. */
static const double KT = 4.282e-6;

/* Caps Bell's exponent. No time step is short enough to resolve a higher rate. */
static const double LARGEST_EXPONENT = 200;

/* The tolerance for lying on a wall of the box: in µm at the bottom, and as a fraction of the
 * height at the top. It exceeds the rounding error of a frame. */
static const double SIDE_TOLERANCE = 1e-6;

double injury_off_rate(const Injury *injury, double tension) {
    return injury->off_rate * exp(fmin(injury->compliance * tension / KT, LARGEST_EXPONENT)) +
           injury->catch_rate * exp(-injury->catch_compliance * tension / KT);
}

int injury_side(const Domain *domain, Vec point) {
    const double height = domain_size(domain).y;
    return domain->periodic || domain->is_open       ? IMMERSED
           : point.y < SIDE_TOLERANCE                ? 0
           : point.y > height * (1 - SIDE_TOLERANCE) ? 1
                                                     : IMMERSED;
}

Vec injury_wall_velocity(const Domain *domain, Vec point) {
    const int side = injury_side(domain, point);
    return side == IMMERSED ? vec(0, 0, 0) : domain_wall_velocity(domain, side);
}

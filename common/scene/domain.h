/* The box, its grid and its fluid. All in µm, µs and pg. */
#pragma once

#include <stdbool.h>

#include "base/nearest.h"

enum { FEWEST_GRID_CELLS = 4, MOST_GRID_CELLS = 4096 }; /* along one side */
#define MOST_GRID_POINTS 2e9
#define MOST_GRADIENT 1e3

/* The grid spacing, in µm, at which cells have the numbers of sites of Kassen et al. (2022). */
#define PAPER_SPACING 0.2

typedef struct {
    int n[3];
    double spacing;
    int periodic; /* periodic in y as well as in x and z, so without walls */
    double density, viscosity;
    double top_speed, bottom_speed, flow_angle;
    double pressure_gradient;
    double pulse_amplitude, pulse_period; /* of a sine on the gradient or flow rate; see pulse_at */
    double wall_period;                   /* of a cosine that multiplies the walls' speeds */
    int holds_flow; /* flow_rate is prescribed, and pressure_gradient is only an estimate */
    double flow_rate;
    double aggregation; /* the energy per unit area that holds red cells together */
    bool is_open;       /* all the blood is in an open vessel, so nothing has a periodic image */
} Domain;

/* Exits with an error if these numbers of grid cells along x, y and z are outside the limits. */
void domain_check_grid(const double cells[3]);

static inline Vec domain_size(const Domain *domain) {
    return vec_scale(domain->spacing, vec(domain->n[0], domain->n[1], domain->n[2]));
}

/* 1 + A sin(2 pi t / T); a period of 0 is steady. */
static inline double pulse_at(double amplitude, double period, double time) {
    return period > 0 ? 1 + amplitude * sin(2 * M_PI * time / period) : 1;
}

/* The factor at `time` on the mean pressure gradient or flow rate. */
static inline double domain_pulse(const Domain *domain, double time) {
    return pulse_at(domain->pulse_amplitude, domain->pulse_period, time);
}

/* The factor at `time` on the walls' given speeds. */
static inline double domain_wall_factor(const Domain *domain, double time) {
    return domain->wall_period > 0 ? cos(2 * M_PI * time / domain->wall_period) : 1;
}

/* The integral of domain_wall_factor from 0 to `time`. */
static inline double domain_wall_travel(const Domain *domain, double time) {
    const double angular = 2 * M_PI / domain->wall_period;
    return domain->wall_period > 0 ? sin(angular * time) / angular : time;
}

static inline double domain_drive(const Domain *domain, double time) {
    return domain->pressure_gradient * domain_pulse(domain, time);
}

static inline bool domain_is_pushed(const Domain *domain) {
    return domain->pressure_gradient != 0 || domain->holds_flow;
}

/* The period along each axis; 0 where there are walls, and around an open vessel. */
static inline Vec domain_period(const Domain *domain) {
    const Vec size = domain_size(domain);
    return domain->is_open ? vec(0, 0, 0) : vec(size.x, domain->periodic ? size.y : 0, size.z);
}

/* The direction in which the walls move. */
static inline Vec domain_wall_direction(const Domain *domain) {
    return vec(cos(domain->flow_angle), 0, sin(domain->flow_angle));
}

/* The direction of the walls' motion, or x if only the pressure drives the flow. */
static inline Vec domain_flow_direction(const Domain *domain) {
    const bool only_pressure =
        domain->top_speed == 0 && domain->bottom_speed == 0 && domain_is_pushed(domain);
    return only_pressure ? vec(1, 0, 0) : domain_wall_direction(domain);
}

/* Side 0 is the bottom, and side 1 the top. */
static inline Vec domain_wall_velocity(const Domain *domain, int side) {
    return vec_scale(side ? domain->top_speed : domain->bottom_speed,
                     domain_wall_direction(domain));
}

/* A point's periodic image inside the box. */
Vec domain_fold(const Domain *domain, Vec point);

/* The shortest of a vector's periodic images. */
Vec domain_shortest(const Domain *domain, Vec apart);

/* Shifts a point of the box by one period along each axis whose bit is set in `axes`, to its image
 * beyond the face that is farther from it. */
Vec domain_image(const Domain *domain, Vec point, int axes);

enum { MOST_IMAGES = 125 };

/* Stores the periodic shifts that bring box `a` within `margin` of box `b`. Returns their count. */
int domain_images_near(const Domain *domain, const Bounds *a, const Bounds *b, double margin,
                       Vec shifts[MOST_IMAGES]);

/* A cell's rigid motions. Its sites are weighted by their areas. */
#pragma once

#include "scene/problem.h"

/* The velocity of the centre, and the angular velocity about it. */
typedef struct {
    Vec velocity, spin;
} Twist;

/* A force and a torque, in the places of the velocities that they do work on. */
typedef Twist Wrench;

static inline Twist twist_step(Twist a, double s, Twist b) {
    return (Twist){vec_step(a.velocity, s, b.velocity), vec_step(a.spin, s, b.spin)};
}

Matrix twist_rotation(Twist twist, double dt);

typedef struct {
    const Cell *cell;
    int count;
    Vec *position, *normal; /* in arrays that its owner keeps */
    double *area;
    double total_area, radius; /* the radius is that of the farthest site */
    Vec centre;
    Matrix inverse_inertia;
} RigidBody;

/* Sets all the rest from the positions. */
void rigid_body_measure(RigidBody *body);

/* The rigid motion that is nearest to a vector at each site. Of forces for each area, it is the
 * part that carries their sum and their torque. */
Twist rigid_body_fit(const RigidBody *body, const Vec *values);

/* The same for a force at each site: the load with its sum and its torque. */
Twist rigid_body_fit_forces(const RigidBody *body, const Vec *forces);

/* values += multiple (U + spin x (X - centre)) */
void rigid_body_add_twist(const RigidBody *body, double multiple, Twist twist, Vec *values);

/* Moves the positions and the centre for a time, and returns the rotation. */
Matrix rigid_body_move(RigidBody *body, Twist twist, double dt);

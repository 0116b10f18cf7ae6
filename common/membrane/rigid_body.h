/* A cell's rigid motions. Its sites are weighted by their areas. */
#pragma once

#include "scene/problem.h"

/* The velocity of the centre, and the angular velocity about it. */
typedef struct {
    Vec velocity, spin;
} Twist;

/* A force, in `velocity`, and a torque, in `spin`. */
typedef Twist Wrench;

static inline Twist twist_step(Twist a, double s, Twist b) {
    return (Twist){vec_step(a.velocity, s, b.velocity), vec_step(a.spin, s, b.spin)};
}

Matrix twist_rotation(Twist twist, double dt);

typedef struct {
    const Cell *cell;
    int count;
    Vec *position, *normal; /* the caller owns these arrays, and `area` */
    double *area;
    double total_area, radius; /* the radius is that of the farthest site */
    Vec centre;
    Matrix inverse_inertia;
} RigidBody;

/* Sets the normals, areas, radius, centre and inverse inertia from the positions. */
void rigid_body_measure(RigidBody *body);

/* The least-squares fit of a rigid motion to a vector at each site. For forces per unit area, the
 * fit has the same sum and torque as they do. */
Twist rigid_body_fit(const RigidBody *body, const Vec *values);

/* The rigid field of force per unit area that has the sum and the torque of the sites' `forces`. */
Twist rigid_body_fit_forces(const RigidBody *body, const Vec *forces);

/* values += multiple (U + spin x (X - centre)) */
void rigid_body_add_twist(const RigidBody *body, double multiple, Twist twist, Vec *values);

/* Moves the positions and the centre for the time `dt`, and returns the rotation. */
Matrix rigid_body_move(RigidBody *body, Twist twist, double dt);

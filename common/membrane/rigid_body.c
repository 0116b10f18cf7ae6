#include "membrane/rigid_body.h"

#include <stddef.h>

#include "membrane/surface.h"

void rigid_body_measure(RigidBody *body) {
    surface_site_areas(body->position, body->count, body->normal, body->area);
    Vec moment = vec(0, 0, 0);
    body->total_area = 0;
    for (int i = 0; i < body->count; i++) {
        body->total_area += body->area[i];
        moment = vec_step(moment, body->area[i], body->position[i]);
    }
    body->centre = vec_scale(1 / body->total_area, moment);
    Matrix inertia = {0};
    double farthest2 = 0;
    for (int i = 0; i < body->count; i++) {
        const Vec arm = vec_sub(body->position[i], body->centre);
        const double length2 = vec_dot(arm, arm);
        matrix_add_outer(&inertia, -body->area[i], arm);
        for (int a = 0; a < 3; a++)
            inertia.row[a].at[a] += body->area[i] * length2;
        farthest2 = length2 > farthest2 ? length2 : farthest2;
    }
    body->radius = sqrt(farthest2);
    body->inverse_inertia = matrix_inverse_symmetric(inertia);
}

/* Null `weights` stand for ones. */
static Twist fit(const RigidBody *body, const double *weights, const Vec *values) {
    Vec sum = vec(0, 0, 0), moment = sum;
    for (int i = 0; i < body->count; i++) {
        const double weight = weights ? weights[i] : 1;
        sum = vec_step(sum, weight, values[i]);
        moment = vec_step(moment, weight,
                          vec_cross(vec_sub(body->position[i], body->centre), values[i]));
    }
    return (Twist){vec_scale(1 / body->total_area, sum),
                   matrix_apply(body->inverse_inertia, moment)};
}

Twist rigid_body_fit(const RigidBody *body, const Vec *values) {
    return fit(body, body->area, values);
}

Twist rigid_body_fit_forces(const RigidBody *body, const Vec *forces) {
    return fit(body, NULL, forces);
}

void rigid_body_add_twist(const RigidBody *body, double multiple, Twist twist, Vec *values) {
    for (int i = 0; i < body->count; i++)
        values[i] =
            vec_step(values[i], multiple,
                     vec_add(twist.velocity,
                             vec_cross(twist.spin, vec_sub(body->position[i], body->centre))));
}

Matrix twist_rotation(Twist twist, double dt) {
    const double angle = dt * vec_norm(twist.spin);
    return angle != 0 ? matrix_rotation(vec_unit(twist.spin), angle)
                      : matrix_diagonal(vec(1, 1, 1));
}

Matrix rigid_body_move(RigidBody *body, Twist twist, double dt) {
    const Matrix rotation = twist_rotation(twist, dt);
    const Vec centre = vec_step(body->centre, dt, twist.velocity);
    for (int i = 0; i < body->count; i++)
        body->position[i] =
            vec_add(centre, matrix_apply(rotation, vec_sub(body->position[i], body->centre)));
    body->centre = centre;
    return rotation;
}

#include "membrane/nucleus.h"

#include "base/numbers.h"

/* In radii. Nearer sites bear the pressure of this distance, which is 200 Y. */
static const double LEAST_DISTANCE = 0.2;

/* What the nucleus does to one site. */
typedef struct {
    Vec away;
    double force, stiffness, energy;
} Press;

static Press press_on(const Cell *cell, const SiteMesh *mesh, Vec offset, int site) {
    const Vec arm = vec_sub(quad_vec(mesh->point[site]), vec_add(mesh->centre, offset));
    const double radius = cell->nucleus_radius, x = fmax(vec_norm(arm) / radius, LEAST_DISTANCE),
                 scale = mesh->point[site][3] * cell->nucleus_modulus / 3, cube = x * x * x;
    return x < 1 ? (Press){vec_unit(arm), scale * (1 / (x * cube) - x * x),
                           scale / radius * (4 / (x * x * cube) + 2 * x),
                           scale * radius * (1 / cube + cube - 2) / 3}
                 : (Press){0};
}

double nucleus_add_forces(const Cell *cell, const SiteMesh *mesh, Vec offset, Quad *force,
                          Quad *stiffness) {
    const int count = mesh->rings->count;
    double energy = 0;
    /* Until the reaction is known, `stiffness` holds the pressure's force. */
    for (int i = 0; i < count; i++) {
        const Press press = press_on(cell, mesh, offset, i);
        stiffness[i] = quad_of(vec_scale(press.force, press.away), 0);
        energy += press.energy;
    }
    const Twist reaction = site_mesh_fit_forces(mesh, stiffness);
    for (int i = 0; i < count; i++) {
        const Press press = press_on(cell, mesh, offset, i);
        const Vec arm = vec_sub(quad_vec(mesh->point[i]), mesh->centre);
        force[i] += stiffness[i] -
                    quad_of(vec_scale(mesh->point[i][3],
                                      vec_add(reaction.velocity, vec_cross(reaction.spin, arm))),
                            0);
        stiffness[i] = quad_of(vec_scale(sqrt(press.stiffness), press.away), 0);
    }
    return energy;
}

/* (6 pi mu R / dt + the sum of s s') displacement = -(the sum of the sites' forces) */
Vec nucleus_move(const Cell *cell, const SiteMesh *mesh, Vec offset, double viscosity, double dt) {
    Matrix resistance = matrix_diagonal(vec_scale(
        6 * M_PI * cell->viscosity_ratio * viscosity * cell->nucleus_radius / dt, vec(1, 1, 1)));
    Vec force = vec(0, 0, 0);
    for (int i = 0; i < mesh->rings->count; i++) {
        const Press press = press_on(cell, mesh, offset, i);
        force = vec_step(force, -press.force, press.away);
        matrix_add_outer(&resistance, press.stiffness, press.away);
    }
    return vec_add(offset, matrix_apply(matrix_inverse_symmetric(resistance), force));
}

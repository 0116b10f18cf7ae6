#include "reference/force.h"

/* V_ab less its Christoffel part: the second covariant derivative of a vector field. */
KERNEL Triple covariant(Triple second, const Triple first[2], const Lanes christoffel[2][3],
                        int ab) {
    return triple_step(triple_step(second, -christoffel[0][ab], first[0]), -christoffel[1][ab],
                       first[1]);
}

KERNEL Lanes dilation_derivative(const Geometry *g, const Rest *rest, Lanes dilation, int a) {
    return dilation * ((g->christoffel[0][a] - rest->christoffel[0][a]) +
                       (g->christoffel[1][a + 1] - rest->christoffel[1][a + 1]));
}

/* Per unit stress-free area, with hats for the stress-free surface, and s and t of
 * models/law_response.h: F = div^(s grad^ X) + J (2 H t n + grad t) */
KERNEL Triple tension_force(const Cell *cell, const Geometry *g, const Rest *rest, Strain strain) {
    const Response law = law_response(cell, strain.trace, strain.dilation);
    Triple hessian[3];
#pragma GCC unroll 3
    for (int ab = 0; ab < 3; ab++)
        hessian[ab] = covariant(g->second[ab], g->tangent, rest->christoffel, ab);
    Triple force = triple_mix(law.shear, triple_trace(rest->inverse, hessian),
                              2 * strain.dilation * g->mean * law.tension, g->normal);
#pragma GCC unroll 2
    for (int a = 0; a < 2; a++) {
        const Lanes d_trace = 2 * (triple_dot(strain.pulled[0], hessian[a]) +
                                   triple_dot(strain.pulled[1], hessian[a + 1]));
        const Lanes d_dilation = dilation_derivative(g, rest, strain.dilation, a);
        const Lanes d_shear = law.shear_by_trace * d_trace + law.shear_by_dilation * d_dilation;
        const Lanes d_tension =
            law.shear_by_dilation / 2 * d_trace + law.tension_by_dilation * d_dilation;
        force = triple_step(force, d_shear, strain.pulled[a]);
        force = triple_step(force, strain.dilation * d_tension, g->dual[a]);
    }
    return force;
}

/* Per unit area, with D = H - H':
 *     F = -2 kappa (lap D + 2 D (2 H^2 - K) - 2 H D^2) n - 4 kappa D grad H' */
KERNEL Triple bending_force(const ForceInput *input, const Geometry *g, const Rest *rest,
                            ptrdiff_t lane) {
    const real kappa = (real)input->cell->bending_modulus;
    Lanes term[JET_TERMS];
#pragma GCC unroll 6
    for (ptrdiff_t t = 0; t < JET_TERMS; t++)
        term[t] = lanes_load(input->moment + t * BLOCK + lane);
    const Lanes laplacian = tensor_trace(g->inverse, term + JET_11) -
                            tensor_trace(g->inverse, g->christoffel[0]) * term[JET_1] -
                            tensor_trace(g->inverse, g->christoffel[1]) * term[JET_2];
    const Lanes excess = g->mean - rest->mean;
    const Lanes pressure =
        laplacian + 2 * excess * (2 * g->mean * g->mean - g->gauss - g->mean * excess);
    const Triple preferred_gradient =
        triple_mix(rest->mean_gradient[0], g->dual[0], rest->mean_gradient[1], g->dual[1]);
    return triple_mix(-2 * kappa * pressure, g->normal, -4 * kappa * excess, preferred_gradient);
}

/* Per unit area, with the metric's rate r_ab = U_a . X_b + X_a . U_b:
 *     F = nu (div r + (r : b) n) */
KERNEL Triple viscous_force(real nu, const Geometry *g, Jets velocity, ptrdiff_t lane) {
    const Triple first[2] = {jets_term(velocity, JET_1, lane), jets_term(velocity, JET_2, lane)};
    Triple hessian[3], raised[2];
#pragma GCC unroll 3
    for (int ab = 0; ab < 3; ab++)
        hessian[ab] = covariant(jets_term(velocity, JET_11 + ab, lane), first, g->christoffel, ab);
    for (int a = 0; a < 2; a++)
        raised[a] = triple_mix(g->inverse[a], first[0], g->inverse[a + 1], first[1]);
    const Triple laplacian = triple_trace(g->inverse, hessian);
    const Lanes tilt[2] = {triple_dot(raised[0], g->normal), triple_dot(raised[1], g->normal)};
    const Lanes rate[3] = {2 * triple_dot(raised[0], g->dual[0]),
                           triple_dot(raised[0], g->dual[1]) + triple_dot(raised[1], g->dual[0]),
                           2 * triple_dot(raised[1], g->dual[1])};
    Triple force = triple_scale(nu * tensor_trace(rate, g->bend), g->normal);
#pragma GCC unroll 2
    for (int a = 0; a < 2; a++) {
        const Lanes divergence =
            triple_dot(laplacian, g->tangent[a]) + triple_dot(hessian[a], g->dual[0]) +
            triple_dot(hessian[a + 1], g->dual[1]) + g->bend[a] * tilt[0] +
            g->bend[a + 1] * tilt[1] + 2 * g->mean * triple_dot(first[a], g->normal);
        force = triple_step(force, nu * divergence, g->dual[a]);
    }
    return force;
}

void force_block(const ForceInput *input, bool weighted, Load *load) {
    const Cell *cell = input->cell;
    const Triple body = triple_of(cell->body_force);
    for (ptrdiff_t lane = 0; lane < BLOCK; lane += LANES) {
        const Rest *rest = &input->rest[lane / LANES];
        const Geometry g = geometry_at(input->shape, lane);
        const Strain strain = geometry_strain(&g, rest);
        Triple force =
            triple_mix(rest->area, tension_force(cell, &g, rest, strain), rest->area, body);
        if (input->moment)
            force = triple_step(force, g.area, bending_force(input, &g, rest, lane));
        if (input->velocity.x)
            force = triple_step(
                force, g.area,
                viscous_force((real)cell->membrane_viscosity, &g, input->velocity, lane));
        triple_store(load->force, lane, triple_scale(weighted ? rest->weight : 1 / g.area, force));
        triple_store(load->position, lane, jets_term(input->shape, JET_VALUE, lane));
    }
}

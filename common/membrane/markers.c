#include "membrane/markers.h"

/* The fraction of Jacobi's step that a site slides in one step of time. */
static const double RELAXATION = 0.4;

static Vec translation_of(const SiteMesh *mesh, const Quad *velocity) {
    Vec sum = {0};
    for (int i = 0; i < mesh->rings->count; i++) {
        const Vec normal = quad_vec(mesh->normal[i]);
        sum = vec_step(sum, mesh->point[i][3] * vec_dot(quad_vec(velocity[i]), normal), normal);
    }
    return matrix_apply(site_mesh_normals_inverse(mesh), sum);
}

/* The sites slide down the gradient of the sum of A0 T^2 over the triangles, where T is the sum of
 * the squares of a triangle's extensions. That is least where they are stretched evenly. */
void markers_move(const SiteMesh *mesh, const RestShape *rest, const Quad *velocity, double dt,
                  Quad *displacement) {
    const Rings *rings = mesh->rings;
    const Triple carried = triple_of(vec_scale(dt, translation_of(mesh, velocity)));
    for (int b = 0; b < rings->blocks; b++) {
        const ptrdiff_t first = (ptrdiff_t)b * LANES;
        Quads spoke[MOST_SLOTS + 1];
        const int width =
            rings_gather(rings, b, mesh->point, quads_load(mesh->point + first).v, spoke);
        Triple pull = {{0}};
        Lanes weights = {0};
        for (int j = 0, slot = rings->start[b]; j < width; j++, slot++) {
            const RestTriangle *at_rest = &rest->triangles[slot];
            const Triple a = spoke[j].v, c = spoke[j + 1].v;
            const Lanes *g = at_rest->inverse,
                        trace = g[0] * triple_dot(a, a) + 2 * g[1] * triple_dot(a, c) +
                                g[2] * triple_dot(c, c),
                        weight = at_rest->area * trace;
            pull = triple_step(pull, weight, triple_mix(g[0] + g[1], a, g[1] + g[2], c));
            weights += weight * (g[0] + 2 * g[1] + g[2]);
        }
        const Triple normal = quads_load(mesh->normal + first).v,
                     slide = triple_scale((real)RELAXATION * lanes_inverse(weights),
                                          triple_tangential(pull, normal));
        quads_store(displacement + first,
                    triple_step(triple_add(slide, triple_tangential(carried, normal)),
                                (real)dt * triple_dot(quads_load(velocity + first).v, normal),
                                normal),
                    (Lanes){0});
    }
}

void markers_drop_tangential(const SiteMesh *mesh, Quad *of_tension, Quad *force) {
    const int count = mesh->rings->count;
    Vec net = {0};
    for (int i = 0; i < count; i++) {
        const Vec normal = quad_vec(mesh->normal[i]), f = quad_vec(of_tension[i]),
                  along = vec_step(f, -vec_dot(f, normal), normal);
        of_tension[i] = quad_of(along, 0);
        net = vec_add(net, along);
    }
    const Vec excess = matrix_apply(site_mesh_normals_inverse(mesh), net);
    for (int i = 0; i < count; i++) {
        const Vec normal = quad_vec(mesh->normal[i]);
        of_tension[i] -= quad_of(vec_scale(mesh->point[i][3] * vec_dot(excess, normal), normal), 0);
    }
    const Twist torque = site_mesh_fit_forces(mesh, of_tension);
    for (int i = 0; i < count; i += LANES) {
        const Quads x = quads_load(mesh->point + i);
        quads_add(force + i, triple_sub(triple_scale(x.s, site_mesh_twist_at(mesh, torque, x.v)),
                                        quads_load(of_tension + i).v));
    }
}

#include "membrane/site_mesh.h"

#include <stdbool.h>

/* Sets each site's area, and the gradient of the volume: a third of its triangles' vector areas. */
static void measure_sites(SiteMesh *self) {
    const Rings *rings = self->rings;
    for (int b = 0; b < rings->blocks; b++) {
        const RingSlot *slots = rings->slots + rings->start[b];
        const ptrdiff_t first = (ptrdiff_t)b * LANES;
        const Triple x = quads_load(self->point + first).v;
        Quads spoke[MOST_SLOTS + 1];
        const int width = rings_gather(rings, b, self->point, x, spoke);
        Triple outward = {{0}};
        Lanes area = {0};
        for (int j = 0; j < width; j++) {
            const Triple across =
                triple_scale(slots[j].used / 6, triple_cross(spoke[j].v, spoke[j + 1].v));
            outward = triple_add(outward, across);
            area += lanes_sqrt(triple_dot(across, across));
        }
        const Lanes length = lanes_sqrt(triple_dot(outward, outward));
        quads_store(self->normal + first, triple_scale(lanes_inverse(length), outward), length);
        for (int i = 0; i < LANES; i++)
            self->point[first + i][3] = area[i];
    }
}

static void measure_totals(SiteMesh *self) {
    Lanes area = {0}, volume = {0};
    Triple first = {{0}}, second[3] = {{{0}}};
    for (int i = 0; i < self->rings->count; i += LANES) {
        const Quads x = quads_load(self->point + i), n = quads_load(self->normal + i);
        const Triple weighted = triple_scale(x.s, x.v);
        area += x.s;
        volume += n.s * triple_dot(x.v, n.v);
        first = triple_add(first, weighted);
        second[0] = triple_step(second[0], x.v.x, weighted);
        second[1] = triple_step(second[1], x.v.y, weighted);
        second[2] = triple_step(second[2], x.v.z, weighted);
    }
    self->area = lanes_sum(area);
    self->volume = lanes_sum(volume) / 3;
    self->centre = vec_scale(1 / self->area, triple_sum(first));
    Matrix inertia;
    for (int a = 0; a < 3; a++)
        inertia.row[a] = vec_scale(-1, triple_sum(second[a]));
    matrix_add_outer(&inertia, self->area, self->centre);
    const double trace = inertia.row[0].x + inertia.row[1].y + inertia.row[2].z;
    for (int a = 0; a < 3; a++)
        inertia.row[a].at[a] -= trace;
    self->inverse_inertia = matrix_inverse_symmetric(inertia);
}

void site_mesh_update(SiteMesh *mesh, const Vec *positions) {
    const int count = mesh->rings->count;
    mesh->origin = vec_mean(positions, count);
    for (int i = 0; i < count; i++)
        mesh->point[i] = quad_of(vec_sub(positions[i], mesh->origin), 0);
    measure_sites(mesh);
    measure_totals(mesh);
}

KERNEL Wrench wrench_of(const SiteMesh *self, const Quad *values, bool by_area) {
    Triple sum = {{0}}, moment = {{0}};
    for (int i = 0; i < self->rings->count; i += LANES) {
        const Quads x = quads_load(self->point + i);
        const Triple value = quads_load(values + i).v,
                     weighted = by_area ? triple_scale(x.s, value) : value;
        sum = triple_add(sum, weighted);
        moment =
            triple_add(moment, triple_cross(triple_sub(x.v, triple_of(self->centre)), weighted));
    }
    return (Wrench){triple_sum(sum), triple_sum(moment)};
}

static Twist fit(const SiteMesh *self, Wrench wrench) {
    return (Twist){vec_scale(1 / self->area, wrench.velocity),
                   matrix_apply(self->inverse_inertia, wrench.spin)};
}

Wrench site_mesh_wrench(const SiteMesh *mesh, const Quad *forces) {
    return wrench_of(mesh, forces, false);
}

Twist site_mesh_fit(const SiteMesh *mesh, const Quad *velocities) {
    return fit(mesh, wrench_of(mesh, velocities, true));
}

Twist site_mesh_fit_forces(const SiteMesh *mesh, const Quad *forces) {
    return fit(mesh, site_mesh_wrench(mesh, forces));
}

void site_mesh_add_twist(const SiteMesh *mesh, double multiple, Twist twist, Quad *velocities) {
    for (int i = 0; i < mesh->rings->count; i += LANES)
        quads_add(velocities + i,
                  triple_scale(lanes_of(multiple),
                               site_mesh_twist_at(mesh, twist, quads_load(mesh->point + i).v)));
}

const Quad *site_mesh_points_with(const SiteMesh *mesh, const real *scalars, Quad *points) {
    for (int i = 0; i < mesh->rings->blocks * LANES; i++) {
        points[i] = mesh->point[i];
        points[i][3] = scalars[i];
    }
    return points;
}

Moments site_mesh_moments(const SiteMesh *mesh, const Quad *forces) {
    Vec centre = vec(0, 0, 0);
    for (int i = 0; i < mesh->rings->count; i++) {
        const Vec x = quad_vec(mesh->point[i]);
        centre = vec_step(
            centre, mesh->normal[i][3] * vec_dot(x, quad_vec(mesh->normal[i])) / (4 * mesh->volume),
            x);
    }
    Moments moments = {0};
    for (int i = 0; i < mesh->rings->count; i++)
        moments_add(&moments, vec_sub(quad_vec(mesh->point[i]), centre), quad_vec(-forces[i]));
    return moments;
}

Matrix site_mesh_normals_inverse(const SiteMesh *mesh) {
    Matrix sum = {0};
    for (int i = 0; i < mesh->rings->count; i++)
        matrix_add_outer(&sum, mesh->point[i][3], quad_vec(mesh->normal[i]));
    return matrix_inverse_symmetric(sum);
}

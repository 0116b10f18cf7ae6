#include "membrane/site_mesh.h"

#include <stdbool.h>

/* Each site's area, and the gradient of the volume: a third of its triangles' vectors of area. */
static void measure_sites(Sheet *self) {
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

static void measure_whole(Sheet *self) {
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

void sheet_take(Sheet *sheet, const Vec *positions) {
    const int count = sheet->rings->count;
    sheet->origin = vec_mean(positions, count);
    for (int i = 0; i < count; i++)
        sheet->point[i] = quad_of(vec_sub(positions[i], sheet->origin), 0);
    measure_sites(sheet);
    measure_whole(sheet);
}

KERNEL Wrench wrench_of(const Sheet *self, const Quad *values, bool by_area) {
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

static Twist fit(const Sheet *self, Wrench wrench) {
    return (Twist){vec_scale(1 / self->area, wrench.velocity),
                   matrix_apply(self->inverse_inertia, wrench.spin)};
}

Wrench sheet_wrench(const Sheet *sheet, const Quad *forces) {
    return wrench_of(sheet, forces, false);
}

Twist sheet_fit(const Sheet *sheet, const Quad *velocities) {
    return fit(sheet, wrench_of(sheet, velocities, true));
}

Twist sheet_fit_forces(const Sheet *sheet, const Quad *forces) {
    return fit(sheet, sheet_wrench(sheet, forces));
}

void sheet_add_twist(const Sheet *sheet, double multiple, Twist twist, Quad *velocities) {
    for (int i = 0; i < sheet->rings->count; i += LANES)
        quads_add(velocities + i,
                  triple_scale(lanes_of(multiple),
                               sheet_twist_at(sheet, twist, quads_load(sheet->point + i).v)));
}

const Quad *sheet_points_with(const Sheet *sheet, const real *scalars, Quad *points) {
    for (int i = 0; i < sheet->rings->blocks * LANES; i++) {
        points[i] = sheet->point[i];
        points[i][3] = scalars[i];
    }
    return points;
}

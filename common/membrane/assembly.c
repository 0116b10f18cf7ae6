#include "membrane/assembly.h"

/* Dimensionless. An edge's weight in L is this times mu / h and the area of a site, or less where
 * the edge is longer than h. That keeps W below the resistance that the sub-grid terms leave to the
 * shortest waves, even between two surfaces. */
static const double SMOOTHING = 0.15;

/* rows += a b' */
KERNEL void add_outer(Triple rows[3], Triple a, Triple b) {
    rows[0] = triple_step(rows[0], a.x, b);
    rows[1] = triple_step(rows[1], a.y, b);
    rows[2] = triple_step(rows[2], a.z, b);
}

KERNEL void add_identity(Triple rows[3], Lanes multiple) {
    rows[0].x += multiple;
    rows[1].y += multiple;
    rows[2].z += multiple;
}

/* A triangle's part of the quadratic form, with the rate of strain D, and the rate T' of the trace:
 *     shear D:D + bulk (tr D)^2 + hardening T'^2 + (elastic B + tension I) : grad v' grad v,
 * where B is the left Cauchy-Green tensor. Each coefficient includes the triangle's area. */
typedef struct {
    Lanes shear, bulk, hardening, elastic, tension;
} QuadraticForm;

KERNEL QuadraticForm quadratic_form_of(const Implicit *input, const RestTriangle *rest, Lanes area,
                                       Lanes trace, Lanes tension, Lanes viscosity,
                                       Lanes curvature2) {
    const Lanes one = lanes_of(1), used = lanes_choose(area > 0, one, (Lanes){0});
    const Lanes J = area * lanes_inverse(rest->area) + (1 - used), T = trace + 2 * (1 - used);
    const Response law = elastic_at_midpoints(input->moduli, T, J);
    const Lanes scale = (real)input->dt * rest->area, s = lanes_positive(law.shear);
    const Lanes shear = lanes_positive(-2 * law.tension * J) * scale,
                bulk =
                    lanes_positive(J * (law.tension_by_dilation * J + law.shear_by_dilation * T));
    const Lanes least_stretch2 = T / 2 - lanes_sqrt(lanes_positive(T * T / 4 - J * J));
    return (QuadraticForm){
        shear + 2 * area * (viscosity + (real)(input->dt * input->moduli->bending) * curvature2),
        bulk * scale - shear / 2, scale * law.shear_by_trace / 2, scale * s,
        scale * lanes_max((law.tension + tension) * J, -s * least_stretch2)};
}

/* The one-rings of a block of sites. Each vector is a neighbour's less the site's. The scalars of
 * `point`, `normal` and `target` are the neighbour's tension, viscosity and area. */
typedef struct {
    int width;
    Quads point[MOST_SLOTS + 1], normal[MOST_SLOTS + 1], target[MOST_SLOTS + 1];
    Lanes tension, viscosity;
} OneRing;

KERNEL void add_triangle(const Implicit *input, const OneRing *ring, int slot, int j,
                         Coupling *to[2]) {
    const RestTriangle *rest = &input->rest->triangles[slot];
    const Triple a = ring->point[j].v, b = ring->point[j + 1].v;
    const RingTriangle w = ring_triangle_of(a, b, input->rest->rings->slots[slot].used);
    const Triple gradient = triple_scale(lanes_of(-1), triple_add(w.slope[0], w.slope[1]));
    const Triple raised[2] = {triple_mix(rest->inverse[0], a, rest->inverse[1], b),
                              triple_mix(rest->inverse[1], a, rest->inverse[2], b)};
    const Triple raised_gradient = triple_scale(lanes_of(-1), triple_add(raised[0], raised[1]));
    const Triple dn[2] = {ring->normal[j].v, ring->normal[j + 1].v};
    const Lanes curvature2 = triple_dot(dn[0], dn[0]) * triple_dot(w.slope[0], w.slope[0]) +
                             2 * triple_dot(dn[0], dn[1]) * triple_dot(w.slope[0], w.slope[1]) +
                             triple_dot(dn[1], dn[1]) * triple_dot(w.slope[1], w.slope[1]);
    const real third = (real)(1.0 / 3);
    const QuadraticForm form = quadratic_form_of(
        input, rest, w.area, triple_dot(raised[0], a) + triple_dot(raised[1], b),
        third * (ring->tension + ring->point[j].s + ring->point[j + 1].s),
        third * (ring->viscosity + ring->normal[j].s + ring->normal[j + 1].s), curvature2);
    const Triple sheared = triple_scale(form.shear / 2, gradient),
                 dilated = triple_scale(form.bulk, gradient),
                 hardened = triple_scale(4 * form.hardening, raised_gradient);
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
        Coupling *c = to[k];
        const Lanes overlap = triple_dot(gradient, w.slope[k]), planar = form.shear / 2 * overlap;
        add_outer(c->row, w.slope[k], sheared);
        add_outer(c->row, dilated, w.slope[k]);
        add_outer(c->row, hardened, raised[k]);
        add_outer(c->row, triple_scale(-planar, w.normal), w.normal);
        add_identity(c->row, planar + form.tension * overlap +
                                 form.elastic * triple_dot(gradient, raised[k]));
        c->area_gradient = triple_step(c->area_gradient, third * w.area, w.slope[k]);
        c->cotangent += w.area * overlap;
        c->pull = triple_step(c->pull, third * w.area, gradient);
    }
}

KERNEL void invert(const Triple m[3], Triple inverse[3]) {
    const Triple first = triple_cross(m[1], m[2]);
    const Lanes over = lanes_inverse(triple_dot(m[0], first));
    inverse[0] = triple_scale(over, first);
    inverse[1] = triple_scale(over, triple_cross(m[2], m[0]));
    inverse[2] = triple_scale(over, triple_cross(m[0], m[1]));
}

/* Sets the block Jacobi preconditioner, with the neighbours' stiffnesses taken equal to the site's.
 * The block is scaled to about 1, so that its determinant stays in range. */
KERNEL void invert_diagonal_block(Site *site, const Coupling *couplings, int width, real cortex,
                                  Triple diagonal, Triple off_diagonal) {
    Triple block[3] = {{diagonal.x, off_diagonal.z, off_diagonal.y},
                       {off_diagonal.z, diagonal.y, off_diagonal.x},
                       {off_diagonal.y, off_diagonal.x, diagonal.z}},
           area_gradient = {{0}};
    Lanes sum = {0}, squares = {0};
    for (const Coupling *c = couplings; c < couplings + width; c++) {
        for (int a = 0; a < 3; a++)
            block[a] = triple_sub(block[a], c->row[a]);
        add_outer(block, triple_scale(site->stretching, c->pull), c->pull);
        area_gradient = triple_add(area_gradient, c->area_gradient);
        sum += c->cotangent;
        squares += c->cotangent * c->cotangent;
    }
    add_outer(block, triple_scale(site->stretching, area_gradient), area_gradient);
    add_outer(block,
              triple_scale(site->bending * (sum * sum + squares) - cortex * sum, site->normal),
              site->normal);
    add_identity(block, site->drag);
    const Lanes scale = lanes_inverse(block[0].x + block[1].y + block[2].z);
    block[0].y = block[1].x = (block[0].y + block[1].x) / 2;
    block[0].z = block[2].x = (block[0].z + block[2].x) / 2;
    block[1].z = block[2].y = (block[1].z + block[2].y) / 2;
    for (int a = 0; a < 3; a++)
        block[a] = triple_scale(scale, block[a]);
    invert(block, site->inverse);
    for (int a = 0; a < 3; a++)
        site->inverse[a] = triple_scale(scale, site->inverse[a]);
    site->pressed = times(site->inverse, site->outward);
}

KERNEL void set_site_terms(Site *site, const Implicit *input, int block, Lanes area) {
    const ptrdiff_t first = (ptrdiff_t)block * LANES;
    const Quads normal = quads_load(input->mesh->normal + first);
    const Lanes over_rest = lanes_inverse(input->rest->site_area[block]), one = lanes_of(1);
    const Response law =
        elastic_at_sites(input->moduli, lanes_choose(area > 0, area * over_rest, one));
    const Lanes least = elastic_at_sites(input->moduli, one).tension_by_dilation / 2;
    site->normal = normal.v;
    site->outward = triple_scale(normal.s, normal.v);
    site->drag = (real)input->drag * area;
    if (input->coupling)
        site->drag *= lanes_inverse(lanes_load(input->coupling + first));
    site->over_area = lanes_inverse(area);
    site->stretching = (real)input->dt * lanes_max(law.tension_by_dilation, least) * over_rest;
    site->bending = (real)(input->dt * input->moduli->bending) * site->over_area;
    site->measured = law.tension;
}

/* Sets one block's rows of the matrix. Returns those of W target, plus any springs' force. */
static Triple assemble_block(ImplicitWork *work, const Implicit *input, int block) {
    const Rings *rings = work->rings;
    const ptrdiff_t first = (ptrdiff_t)block * LANES;
    const Quads point = quads_load(work->first + first), normal = quads_load(work->second + first),
                target = quads_load(work->third + first);
    OneRing ring;
    ring.tension = point.s;
    ring.viscosity = normal.s;
    ring.width = rings_gather(rings, block, work->first, point.v, ring.point);
    rings_gather(rings, block, work->second, normal.v, ring.normal);
    rings_gather(rings, block, work->third, target.v, ring.target);

    Site *site = &work->sites[block];
    set_site_terms(site, input, block, target.s);
    const int start = rings->start[block];
    Coupling *couplings = work->couplings + start;
    Triple right = triple_scale(site->drag, target.v);
    const Lanes h2 = lanes_of(input->spacing * input->spacing);
    for (int j = 0; j < ring.width; j++) {
        const Lanes weight = (real)(SMOOTHING * input->smoothing / 2) *
                             rings->slots[start + j].used * (target.s + ring.target[j].s) * h2 /
                             lanes_max(h2, triple_dot(ring.point[j].v, ring.point[j].v));
        couplings[j] = (Coupling){{{-weight}, {.y = -weight}, {.z = -weight}}};
        right = triple_step(right, -weight, ring.target[j].v);
    }
    for (int j = 0; j < ring.width; j++)
        add_triangle(input, &ring, start + j, j,
                     (Coupling *[]){&couplings[j], &couplings[j + 1 < ring.width ? j + 1 : 0]});
    site->pull = (Triple){{0}};
    for (int j = 0; j < ring.width; j++)
        site->pull = triple_step(site->pull, lanes_of(0.5), couplings[j].pull);
    const Springs *springs = input->springs;
    Triple diagonal = {{0}}, across = {{0}};
    if (springs) {
        diagonal = quads_load(springs->diagonal + first).v;
        across = quads_load(springs->across + first).v;
    }
    if (input->cytoplasm)
        diagonal = triple_step(diagonal, (real)cytoplasm_drag(input->cytoplasm) * target.s,
                               triple_of(vec(1, 1, 1)));
    if (input->nucleus) {
        const Triple s =
            triple_scale(lanes_of(sqrt(input->dt)), quads_load(input->nucleus + first).v);
        diagonal = triple_add(diagonal, (Triple){s.x * s.x, s.y * s.y, s.z * s.z});
        across = triple_add(across, (Triple){s.y * s.z, s.z * s.x, s.x * s.y});
    }
    invert_diagonal_block(site, couplings, ring.width, (real)work->cortex, diagonal, across);
    right = springs ? triple_add(right, quads_load(springs->force + first).v) : right;
    return right;
}

Resistance springs_resistance(const Springs *springs, const SiteMesh *mesh) {
    Resistance sum = resistance_of(mesh, springs->spin_drag);
    for (int i = 0; i < mesh->rings->count; i++) {
        const Quad d = springs->diagonal[i], a = springs->across[i];
        if (d[0] + d[1] + d[2] > 0)
            resistance_add(
                &sum, vec_sub(quad_vec(mesh->point[i]), mesh->centre),
                (Matrix){{vec(d[0], a[2], a[1]), vec(a[2], d[1], a[0]), vec(a[1], a[0], d[2])}});
    }
    return sum;
}

void implicit_add_rigid_drag(const ImplicitWork *work, const Quad *velocity, Triple *forces) {
    const Twist fit = site_mesh_fit(work->mesh, velocity),
                twist = {vec_scale(work->own_excess, fit.velocity),
                         vec_scale(work->spin_excess, fit.spin)};
    for (int b = 0; b < work->rings->blocks; b++) {
        const Quads x = quads_load(work->mesh->point + (ptrdiff_t)b * LANES);
        forces[b] = triple_step(forces[b], x.s, site_mesh_twist_at(work->mesh, twist, x.v));
    }
}

double implicit_assemble(ImplicitWork *work, const Implicit *input) {
    const SiteMesh *mesh = input->mesh;
    work->mesh = mesh;
    work->rings = mesh->rings;
    work->cytoplasm = input->cytoplasm;
    work->nucleus = input->nucleus;
    work->dt = input->dt;
    work->cortex = input->dt * input->moduli->cortex;
    if (work->cortex > 0)
        work->normals_inverse = site_mesh_normals_inverse(mesh);
    if ((work->has_springs = input->springs)) {
        work->own_excess = input->springs->own_drag - input->drag;
        work->spin_excess = input->springs->spin_drag - input->drag;
        work->rigid = springs_resistance(input->springs, mesh);
    }
    for (int i = 0; i < mesh->rings->blocks * LANES; i++) {
        work->first[i] = mesh->point[i];
        work->second[i] = mesh->normal[i];
        work->third[i] = input->target[i];
        work->first[i][3] = input->tension[i] - (real)input->moduli->cortex;
        work->second[i][3] = input->viscosity[i];
        work->third[i][3] = mesh->point[i][3];
    }
    Lanes squares = {0}, pressed = {0};
    for (int b = 0; b < work->rings->blocks; b++) {
        const Site *site = &work->sites[b];
        const Triple right = assemble_block(work, input, b),
                     known = quads_load(input->known + (ptrdiff_t)b * LANES).v,
                     force = quads_load(input->force + (ptrdiff_t)b * LANES).v;
        const Quads target = quads_load(work->third + (ptrdiff_t)b * LANES);
        work->residual[b] = triple_add(right, known);
        squares += (real)(input->drag * input->drag) * target.s * triple_dot(target.v, target.v);
        squares += site->over_area * triple_dot(force, force);
        pressed += triple_dot(site->outward, site->pressed);
    }
    if (work->has_springs)
        implicit_add_rigid_drag(work, input->target, work->residual);
    work->pressed = input->keeps_volume ? lanes_sum(pressed) : 0;
    return lanes_sum(squares);
}

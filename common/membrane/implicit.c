#include "membrane/implicit.h"

#include <float.h>

#include "base/memory.h"
#include "membrane/assembly.h"

/* The final residual traction, as a fraction of the traction of the flow and the membrane. */
static const double TOLERANCE = 0.01;
/* At most this fraction of the first residual may remain, so that a slow drift is followed too. */
static const double MOST_REMAINING = 0.2;
/* The smallest fraction of the first residual that the working precision can resolve. */
static const double ROUNDING_FLOOR = BY_PRECISION(1e-5, 1e-10);
/* A solve that needs more has failed. */
enum { MOST_ITERATIONS = 2000 };

ImplicitWork *implicit_work_new(int count) {
    const int64_t padded = rings_padded(count), blocks = padded / LANES;
    ImplicitWork *work = NEW(ImplicitWork, 1);
    *work = (ImplicitWork){NEW(Coupling, blocks * MOST_SLOTS),
                           NEW(Site, blocks),
                           NEW(Triple, blocks),
                           NEW(Triple, blocks),
                           NEW(Triple, blocks),
                           NEW(Triple, blocks),
                           NEW(Quad, padded),
                           NEW(Quad, padded),
                           NEW(Quad, padded)};
    return work;
}

void implicit_work_free(ImplicitWork *work) {
    if (work)
        FREE_ALL(work->couplings, work->sites, work->y, work->residual, work->direction,
                 work->image, work->first, work->second, work->third, work);
}

/* A cortex resists only the normal motion w, by -sigma lap w. A flow along it changes no force, and
 * nor does a translation, so the one that fits w best is taken out, before and after. */
static void multiply_cortex(const ImplicitWork *work, const Triple *field) {
    const Rings *rings = work->rings;
    Triple moment = {{0}}, net = {{0}};
    for (int b = 0; b < rings->blocks; b++) {
        const Triple normal = work->sites[b].normal;
        const Lanes area = quads_load(work->mesh->point + (ptrdiff_t)b * LANES).s;
        moment = triple_step(moment, area * triple_dot(field[b], normal), normal);
    }
    const Triple translation = triple_of(matrix_apply(work->normals_inverse, triple_sum(moment)));
    for (int b = 0; b < rings->blocks; b++)
        quads_store(work->third + (ptrdiff_t)b * LANES, field[b],
                    triple_dot(triple_sub(field[b], translation), work->sites[b].normal));
    for (int b = 0; b < rings->blocks; b++) {
        const Lanes here = quads_load(work->third + (ptrdiff_t)b * LANES).s;
        Lanes sum = {0};
        for (int slot = rings->start[b]; slot < rings->start[b + 1]; slot++)
            sum += work->couplings[slot].cotangent *
                   (quads_gather(work->third, rings->slots[slot].site).s - here);
        const Triple force = triple_scale((real)work->cortex * sum, work->sites[b].normal);
        work->image[b] = triple_add(work->image[b], force);
        net = triple_add(net, force);
    }
    const Triple excess = triple_of(matrix_apply(work->normals_inverse, triple_sum(net)));
    for (int b = 0; b < rings->blocks; b++) {
        const Triple normal = work->sites[b].normal;
        const Lanes area = quads_load(work->mesh->point + (ptrdiff_t)b * LANES).s;
        work->image[b] = triple_step(work->image[b], -area * triple_dot(excess, normal), normal);
    }
}

/* Adds the terms of a cytoplasm and a nucleus to the product. */
static void multiply_interior(const ImplicitWork *work, const Triple *field) {
    if (work->cytoplasm)
        cytoplasm_resist(work->cytoplasm, work->first, work->third);
    for (int b = 0; work->cytoplasm && b < work->rings->blocks; b++)
        work->image[b] =
            triple_add(work->image[b], quads_load(work->third + (ptrdiff_t)b * LANES).v);
    for (int b = 0; work->nucleus && b < work->rings->blocks; b++) {
        const Triple s = quads_load(work->nucleus + (ptrdiff_t)b * LANES).v;
        work->image[b] = triple_step(work->image[b], (real)work->dt * triple_dot(s, field[b]), s);
    }
}

/* Sets work->image to the matrix times `field`, and returns field . image. work->first must hold
 * `field` too. With `is_guess`, the measured tension is added to the sites' tension. Bending and
 * that tension reach the second neighbours, so there are two passes. */
static double multiply(ImplicitWork *work, const Triple *field, bool is_guess) {
    const Rings *rings = work->rings;
    for (int b = 0; b < rings->blocks; b++) {
        Site *site = &work->sites[b];
        Triple force = triple_scale(site->drag, field[b]), laplacian = {{0}};
        Lanes area_rate = {0};
        for (int slot = rings->start[b]; slot < rings->start[b + 1]; slot++) {
            const Coupling *c = &work->couplings[slot];
            const Triple apart =
                triple_sub(quads_gather(work->first, rings->slots[slot].site).v, field[b]);
            force = triple_add(force, times(c->row, apart));
            area_rate += triple_dot(c->area_gradient, apart);
            laplacian = triple_step(laplacian, c->cotangent, apart);
        }
        work->image[b] = force;
        site->tension = site->stretching * area_rate + (is_guess ? site->measured : (Lanes){0});
        quads_store(work->second + (ptrdiff_t)b * LANES,
                    triple_scale(site->bending * triple_dot(laplacian, site->normal), site->normal),
                    site->tension);
    }
    if (work->has_springs)
        implicit_add_rigid_drag(work, work->first, work->image);
    if (work->cortex > 0)
        multiply_cortex(work, field);
    multiply_interior(work, field);
    Lanes product = {0};
    for (int b = 0; b < rings->blocks; b++) {
        const Quads here = quads_load(work->second + (ptrdiff_t)b * LANES);
        Triple force = triple_step(work->image[b], here.s, work->sites[b].pull);
        for (int slot = rings->start[b]; slot < rings->start[b + 1]; slot++) {
            const Coupling *c = &work->couplings[slot];
            const Quads there = quads_gather(work->second, rings->slots[slot].site);
            force = triple_step(triple_step(force, there.s, c->pull), c->cotangent,
                                triple_sub(there.v, here.v));
        }
        work->image[b] = force;
        product += triple_dot(force, field[b]);
    }
    return lanes_sum(product);
}

/* Adds the rigid motion that would balance the residual to the preconditioned one. Returns their
 * product. */
static double precondition_rigid(const ImplicitWork *work) {
    const SiteMesh *mesh = work->mesh;
    Triple force = {{0}}, torque = {{0}};
    for (int b = 0; b < work->rings->blocks; b++) {
        const Triple arm =
            triple_sub(quads_load(mesh->point + (ptrdiff_t)b * LANES).v, triple_of(mesh->centre));
        force = triple_add(force, work->residual[b]);
        torque = triple_add(torque, triple_cross(arm, work->residual[b]));
    }
    const Wrench wrench = {triple_sum(force), triple_sum(torque)};
    const Twist twist = resistance_solve(work->rigid, wrench);
    for (int b = 0; b < work->rings->blocks; b++)
        work->image[b] = triple_add(
            work->image[b],
            site_mesh_twist_at(mesh, twist, quads_load(mesh->point + (ptrdiff_t)b * LANES).v));
    return vec_dot(wrench.velocity, twist.velocity) + vec_dot(wrench.spin, twist.spin);
}

/* residual -= step image. Then adds the uniform pressure that keeps the preconditioned residual
 * from changing the volume, and leaves the preconditioned residual in work->image. */
static Residual update_residual(ImplicitWork *work, real step) {
    const int blocks = work->rings->blocks;
    Lanes outflow = {0}, weighted = {0}, traction = {0};
    for (int b = 0; b < blocks; b++) {
        work->residual[b] = triple_step(work->residual[b], lanes_of(-step), work->image[b]);
        outflow += triple_dot(work->residual[b], work->sites[b].pressed);
    }
    const Lanes pressure = lanes_of(work->pressed > 0 ? -lanes_sum(outflow) / work->pressed : 0);
    for (int b = 0; b < blocks; b++) {
        const Site *site = &work->sites[b];
        const Triple r = work->residual[b] =
            triple_step(work->residual[b], pressure, site->outward);
        work->image[b] = times(site->inverse, r);
        weighted += triple_dot(r, work->image[b]);
        traction += site->over_area * triple_dot(r, r);
    }
    return (Residual){lanes_sum(weighted) + (work->has_springs ? precondition_rigid(work) : 0),
                      lanes_sum(traction), work->tolerance};
}

/* Adds the cortex's resistance to a spin to the product. work->direction is zero before and after.
 */
static void add_circulation(const ImplicitWork *work, Vec spin) {
    for (int b = 0; b < work->rings->blocks; b++)
        work->direction[b] =
            site_mesh_twist_at(work->mesh, (Twist){.spin = spin},
                               quads_load(work->mesh->point + (ptrdiff_t)b * LANES).v);
    multiply_cortex(work, work->direction);
    CLEAR(work->direction, work->rings->blocks);
}

/* Takes `y` as the first guess, shifted along the normals to meet the volume constraint. */
static void start_from(ImplicitWork *work, const Implicit *input, const Quad *y) {
    const int blocks = work->rings->blocks;
    Lanes volume_rate = {0}, area = {0};
    for (int b = 0; b < blocks; b++) {
        work->y[b] = quads_load(y + (ptrdiff_t)b * LANES).v;
        volume_rate += triple_dot(work->y[b], work->sites[b].outward);
        area += triple_dot(work->sites[b].normal, work->sites[b].outward);
    }
    const Lanes shift = lanes_of(
        input->keeps_volume ? (input->volume_rate - lanes_sum(volume_rate)) / lanes_sum(area) : 0);
    for (int b = 0; b < blocks; b++) {
        work->y[b] = triple_step(work->y[b], shift, work->sites[b].normal);
        work->direction[b] = (Triple){{0}};
        quads_store(work->first + (ptrdiff_t)b * LANES, work->y[b], (Lanes){0});
    }
    multiply(work, work->y, true);
    if (vec_norm(input->circulation) > 0)
        add_circulation(work, input->circulation);
}

Residual implicit_begin(ImplicitWork *work, const Implicit *input, const Quad *y) {
    work->tolerance = TOLERANCE * TOLERANCE * implicit_assemble(work, input);
    start_from(work, input, y);
    for (int b = 0; b < work->rings->blocks; b++)
        work->sites[b].solved = work->sites[b].tension;
    return update_residual(work, 1);
}

double implicit_next_direction(ImplicitWork *work, double beta, Quad *direction) {
    for (int b = 0; b < work->rings->blocks; b++) {
        work->direction[b] = triple_step(work->image[b], lanes_of(beta), work->direction[b]);
        quads_store(work->first + (ptrdiff_t)b * LANES, work->direction[b], (Lanes){0});
    }
    if (direction)
        COPY(direction, work->first, work->rings->blocks * LANES);
    return multiply(work, work->direction, false);
}

Residual implicit_advance(ImplicitWork *work, double step, const Quad *forces) {
    for (int b = 0; b < work->rings->blocks; b++) {
        work->y[b] = triple_step(work->y[b], lanes_of(step), work->direction[b]);
        work->sites[b].solved += (real)step * work->sites[b].tension;
        if (forces)
            work->image[b] =
                triple_sub(work->image[b], quads_load(forces + (ptrdiff_t)b * LANES).v);
    }
    return update_residual(work, (real)step);
}

void implicit_end(const ImplicitWork *work, Quad *y) {
    for (int b = 0; b < work->rings->blocks; b++)
        quads_store(y + (ptrdiff_t)b * LANES, work->y[b], work->sites[b].solved);
}

int implicit_solve(ImplicitWork *work, const Implicit *input, Quad *y) {
    Residual residual = implicit_begin(work, input, y);
    const double goal =
        fmax(fmin(residual.tolerance, MOST_REMAINING * MOST_REMAINING * residual.traction),
             ROUNDING_FLOOR * ROUNDING_FLOOR * residual.traction) +
        FLT_MIN;
    int iterations = 0;
    for (double last_weighted = INFINITY; residual.traction > goal && residual.weighted > 0;
         iterations++) {
        if (iterations == MOST_ITERATIONS)
            return -1;
        const double curvature =
            implicit_next_direction(work, residual.weighted / last_weighted, NULL);
        if (!(curvature > 0))
            break;
        last_weighted = residual.weighted;
        residual = implicit_advance(work, residual.weighted / curvature, NULL);
    }
    implicit_end(work, y);
    return iterations;
}

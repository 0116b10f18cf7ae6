#include "forces/film.h"

#include <limits.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "coupling/subgrid.h"
#include "membrane/resistance.h"

/* E mu / h^3. Each side's shortest waves of normal force give way with 0.03 of it. */
static const double LEAK = 0.12;

/* B, over the grid's conductance. */
static const double MARGIN = 2;

/* In µm. No film is taken to be thinner than the least range of contact. */
static const double THINNEST = 0.01;

/* The share of the residual that a step leaves to the next. */
static const double LEFT = 0.1;
enum { MOST_ITERATIONS = 100 };

/* For a block of sites. */
typedef struct {
    int number;
    Lanes links[MOST_SLOTS], own, inverse; /* of the operator; the last is 0 outside the film */
    Lanes change, residual, direction, image;
} Block;

struct Film {
    double spacing, viscosity;
    Block *blocks; /* of the blocks that have any film */
    int count;
    Quad *away;    /* the other side's normal, with the gap */
    Quad *values;  /* q, w and the cosine between the sides; in the solve, the direction */
    Quad *bearing; /* the force of a unit q, with its area; at first, the velocity apart */
    const SiteMesh *mesh;
    bool is_rigid;
    Resistance resistance; /* of a rigid cell, on the grid */
};

Film *film_new(const Domain *domain, int count) {
    Film *self = NEW(Film, 1);
    *self = (Film){domain->spacing,  domain->viscosity, NEW(Block, count / LANES), 0,
                   NEW(Quad, count), NEW(Quad, count),  NEW(Quad, count)};
    return self;
}

void film_free(Film *film) {
    if (film)
        FREE_ALL(film->blocks, film->away, film->values, film->bearing, film);
}

static real dot(Quad a, Quad b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The free rigid cell that a touch is with, or NO_BODY for anything that is held. */
static int partner_of(const NearbyCells *nearby, const Proximity *proximity) {
    return proximity->body != NO_BODY &&
                   nearby->bodies[proximity->body].cell->motion == MOTION_RIGID
               ? proximity->body
               : NO_BODY;
}

/* The softer side finds the whole pressure, as it is the one that a pressure bends. */
static real share_of(const NearbyCells *nearby, const LocalCell *local,
                     const Proximity *proximity) {
    if (proximity_share(proximity) == 0 || proximity->body == NO_BODY)
        return proximity_share(proximity);
    const int firmer =
        cell_firmness(nearby->bodies[proximity->body].cell) - cell_firmness(local->cell);
    return proximity_share(proximity) * (real)(firmer > 0 ? 2 : firmer == 0);
}

/* Sites that face nothing are given the thickest film. */
static void take_sites(Film *self, const NearbyCells *nearby, const LocalCell *local,
                       const Proximity *proximities, const double *pressure, int partner) {
    const real reach = (real)(SUBGRID_REACH * self->spacing);
    const int count = local->cell->sites.data;
    self->count = 0;
    for (int i = 0; i < rings_padded(count); i++) {
        const Proximity *proximity = &proximities[i];
        self->away[i] = (Quad){0, 0, 0, reach};
        self->values[i] = self->bearing[i] = (Quad){0};
        if (i >= count || share_of(nearby, local, proximity) == 0 ||
            proximity_gap(proximity) >= reach ||
            (self->is_rigid && partner_of(nearby, proximity) != partner))
            continue;
        const real gap = proximity_gap(proximity) > (real)THINNEST ? proximity_gap(proximity)
                                                                   : (real)THINNEST,
                   cosine = -dot(local->mesh.normal[i], proximity->away);
        self->away[i] = proximity->away;
        self->away[i][3] = gap;
        if (!(cosine > 0))
            continue;
        self->values[i] =
            (Quad){(real)pressure[i], cosine * (1 - gap / reach) * (1 - gap / reach), cosine};
        self->bearing[i] = local->motion[i] - proximity_velocity(proximity, nearby);
        if (self->count == 0 || self->blocks[self->count - 1].number != i / LANES)
            self->blocks[self->count++].number = i / LANES;
    }
}

/* Of each spoke: half of the cotangents of the two angles across from it. */
KERNEL void find_cotangents(const RingSlot *slots, const Quads *spoke, int width,
                            Lanes cotangent[MOST_SLOTS + 1]) {
    cotangent[0] = (Lanes){0};
    for (int j = 0; j < width; j++) {
        const Triple a = spoke[j].v, b = spoke[j + 1].v, across = triple_cross(a, b);
        const Lanes over =
            slots[j].used * lanes_inverse(2 * lanes_sqrt(triple_dot(across, across)));
        cotangent[j] += over * triple_dot(b, triple_sub(b, a));
        cotangent[j + 1] = over * triple_dot(a, triple_sub(a, b));
    }
    /* A repeated neighbour is the first one again. */
    cotangent[0] += cotangent[width];
    for (int j = 1; j < width; j++) {
        cotangent[0] += (1 - slots[j].used) * cotangent[j];
        cotangent[j] *= slots[j].used;
    }
}

/* Finite volumes. An edge conducts as the gap at its middle does, but sliding drags plasma along it
 * by the harmonic mean of its ends' gaps, as in a wedge; so a sharp rim is not sucked down. Two
 * free sheets have the mobility k g^2 / (4 mu) at the wave number k, which is at most g^2 (l k^2 +
 * 1 / l) / (8 mu) for any length l. The drain takes q to zero at the film's rim. It returns the
 * block's part of w M w. */
static double assemble(const Film *self, Block *block) {
    const SiteMesh *mesh = self->mesh;
    const RingSlot *slots = mesh->rings->slots + mesh->rings->start[block->number];
    const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
    const real h = (real)self->spacing, over_mu = (real)(1 / self->viscosity),
               reach = (real)SUBGRID_REACH * h, leak = (real)LEAK * h * h * h,
               yields = !self->is_rigid;
    const Quads point = quads_load(mesh->point + first), own = quads_load(self->away + first);
    const Triple values = quads_load(self->values + first).v;
    const Lanes q = values.x, w = values.y, cosine = values.z;
    Quads spoke[MOST_SLOTS + 1];
    Lanes cotangent[MOST_SLOTS + 1];
    const int width = rings_gather(mesh->rings, block->number, mesh->point, point.v, spoke);
    find_cotangents(slots, spoke, width, cotangent);

    const Lanes x = own.s / reach, x4 = x * x * x * x,
                drain = point.s * h * over_mu * x4 * x4 * lanes_inverse(1 - x);
    const Triple slope = triple_across(own.v, quads_load(mesh->normal + first).v);
    block->own = drain + yields * point.s * over_mu * own.s * own.s / (8 * reach);
    Lanes diagonal = block->own, opening = drain * w, outflow = drain * q;
    Triple wedge = {{0}};
    for (int j = 0; j < width; j++) {
        const Quads there = quads_gather(self->away, slots[j].site);
        const Triple next = quads_gather(self->values, slots[j].site).v,
                     turn = triple_sub(
                         triple_across(there.v, quads_gather(mesh->normal, slots[j].site).v),
                         slope);
        const Lanes gap = lanes_max((own.s + there.s) / 2 - triple_dot(turn, spoke[j].v) / 8,
                                    lanes_min(own.s, there.s) / 2);
        const Lanes weight = over_mu * lanes_positive(cotangent[j]), film = gap * gap * gap / 12,
                    rest = weight * film * (film + leak) / leak,
                    bound = weight * (real)MARGIN * (film + leak);
        block->links[j] = rest + yields * (bound + weight * gap * gap * reach / 8);
        diagonal += block->links[j];
        outflow += rest * (q - next.x);
        opening += bound * (w - next.y);
        wedge = triple_step(wedge, cotangent[j] * own.s * (there.s - own.s) / (there.s + own.s),
                            spoke[j].v);
    }
    const Lanes area = cosine * point.s;
    const Triple bearing = triple_mix(area, own.v, -cosine / 2, triple_across(wedge, own.v));
    block->residual = -triple_dot(bearing, quads_load(self->bearing + first).v) - outflow;
    quads_store(self->bearing + first, bearing, area);
    block->inverse = lanes_choose(cosine > 0, lanes_inverse(diagonal), (Lanes){0});
    block->change = block->direction = (Lanes){0};
    return lanes_sum(opening * w);
}

/* A rigid cell answers only the sum and the torque of a pressure. It resists with a free drag, and
 * as a film of the conductance B does; the pressure in that is taken to be a multiple of w. */
static void find_resistance(Film *self, double free_drag, double opening) {
    const SiteMesh *mesh = self->mesh;
    double force = 0;
    for (int i = 0; i < mesh->rings->count; i++)
        force += self->bearing[i][3] * self->values[i][1];
    self->resistance = resistance_of(mesh, free_drag);
    for (int i = 0; i < mesh->rings->count; i++) {
        if (!(self->values[i][1] > 0 && opening > 0))
            continue;
        Matrix drag = {0};
        matrix_add_outer(&drag, force / opening * self->values[i][1] / self->bearing[i][3],
                         quad_vec(self->bearing[i]));
        resistance_add(&self->resistance, vec_sub(quad_vec(mesh->point[i]), mesh->centre), drag);
    }
}

static Twist rigid_answer(const Film *self) {
    Triple force = {{0}}, torque = {{0}};
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++) {
        const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
        const Triple push = triple_scale(block->direction, quads_load(self->bearing + first).v),
                     arm = triple_sub(quads_load(self->mesh->point + first).v,
                                      triple_of(self->mesh->centre));
        force = triple_add(force, push);
        torque = triple_add(torque, triple_cross(arm, push));
    }
    return resistance_solve(self->resistance, (Wrench){triple_sum(force), triple_sum(torque)});
}

/* Sets the images of the directions, and returns their product. */
static double multiply(const Film *self) {
    const Rings *rings = self->mesh->rings;
    const Twist answer = self->is_rigid ? rigid_answer(self) : (Twist){0};
    Block *end = self->blocks + self->count;
    Lanes product = {0};
    for (const Block *block = self->blocks; block < end; block++)
        quads_store(self->values + (ptrdiff_t)block->number * LANES, (Triple){block->direction},
                    (Lanes){0});
    for (Block *block = self->blocks; block < end; block++) {
        const int start = rings->start[block->number];
        Lanes image = block->own * block->direction;
        for (int slot = start; slot < rings->start[block->number + 1]; slot++)
            image += block->links[slot - start] *
                     (block->direction - quads_gather(self->values, rings->slots[slot].site).v.x);
        if (self->is_rigid) {
            const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
            image += triple_dot(
                quads_load(self->bearing + first).v,
                site_mesh_twist_at(self->mesh, answer, quads_load(self->mesh->point + first).v));
        }
        block->image = image;
        product += image * block->direction;
    }
    return lanes_sum(product);
}

static double weighted_residual(const Film *self) {
    Lanes sum = {0};
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++)
        sum += block->inverse * block->residual * block->residual;
    return lanes_sum(sum);
}

/* By conjugate gradients. */
static void find_changes(const Film *self) {
    Block *end = self->blocks + self->count;
    double now = weighted_residual(self), before = INFINITY;
    const double goal = LEFT * LEFT * now;
    for (int iteration = 0; now > goal && iteration < MOST_ITERATIONS; iteration++) {
        for (Block *block = self->blocks; block < end; block++)
            block->direction =
                block->inverse * block->residual + (real)(now / before) * block->direction;
        const double curvature = multiply(self);
        if (!(curvature > 0))
            break;
        for (Block *block = self->blocks; block < end; block++) {
            block->change += (real)(now / curvature) * block->direction;
            block->residual -= (real)(now / curvature) * block->image;
        }
        before = now;
        now = weighted_residual(self);
    }
}

static void push(Film *self, const NearbyCells *nearby, const LocalCell *local,
                 const Proximity *proximities, double free_drag, const double *before,
                 double *after) {
    double opening = 0;
    for (Block *block = self->blocks; block < self->blocks + self->count; block++)
        opening += assemble(self, block);
    if (self->is_rigid)
        find_resistance(self, free_drag, opening);
    find_changes(self);
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++)
        for (int lane = 0, i = block->number * LANES; lane < LANES; lane++, i++) {
            if (block->inverse[lane] == 0)
                continue;
            after[i] = before[i] + block->change[lane];
            const real load = share_of(nearby, local, &proximities[i]) * (real)after[i];
            proximity_push(&proximities[i], nearby, local, i,
                           (Quad){load, load, load} * self->bearing[i]);
        }
}

/* The next above one that a member's sites face, or INT_MAX. */
static int next_partner(const NearbyCells *nearby, const LocalCell *local,
                        const Proximity *proximities, int last) {
    int next = INT_MAX;
    for (const Proximity *proximity = proximities;
         proximity < proximities + local->cell->sites.data; proximity++)
        if (share_of(nearby, local, proximity) > 0 && partner_of(nearby, proximity) > last)
            next = min_int(next, partner_of(nearby, proximity));
    return next;
}

/* Each partner of a rigid cell gives way by itself, so each film is solved alone. They share the
 * cell's free drag, which is in series with the partner's. */
void film_push(Film *film, const NearbyCells *nearby, const LocalCell *local,
               const Proximity *proximities, const double *before, double *after) {
    film->mesh = &local->mesh;
    film->is_rigid = cell_is_rigid(local->cell);
    CLEAR(after, local->cell->sites.data);
    if (!film->is_rigid) {
        take_sites(film, nearby, local, proximities, before, NO_BODY);
        push(film, nearby, local, proximities, 0, before, after);
        return;
    }
    const double mobility = local_cell_rigid_mobility(local, &nearby->cells->problem->domain);
    int films = 0;
    for (int k = NO_BODY - 1; (k = next_partner(nearby, local, proximities, k)) < INT_MAX;)
        films++;
    for (int k = NO_BODY - 1; (k = next_partner(nearby, local, proximities, k)) < INT_MAX;) {
        const double other =
            k == NO_BODY ? 0 : local->cell->radius / nearby->bodies[k].cell->radius;
        take_sites(film, nearby, local, proximities, before, k);
        push(film, nearby, local, proximities, 1 / (films * (1 + other) * mobility), before, after);
    }
}

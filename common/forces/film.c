#include "forces/film.h"

#include <limits.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "coupling/subgrid.h"
#include "membrane/resistance.h"

/* E, in h^3 / mu. Each side's shortest waves of normal force account for 0.03, and the rest was
 * chosen to match Brenner's drag on a sphere. */
static const double EXCESS_CONDUCTANCE = 0.12;

/* B, as a multiple of the grid's conductance C + E. It sets the bound M of film.h. */
static const double MOBILITY_MARGIN = 2;

/* In µm. No film is taken to be thinner than the least range of contact. */
static const double THINNEST = 0.01;

/* The solve's relative tolerance. The residual that remains is left to the next step. */
static const double TOLERANCE = 0.1;
enum { MOST_ITERATIONS = 100 };

/* The linear system at a block of LANES sites. */
typedef struct {
    int number;
    Lanes links[MOST_SLOTS], self_term; /* the operator's coefficients */
    Lanes inverse_diagonal;             /* 0 outside the film */
    Lanes change, residual, direction, image;
} Block;

struct Film {
    double spacing, viscosity;
    Block *blocks; /* only those that have any film */
    int count;
    Quad *away;       /* the other side's normal, with the gap */
    Quad *values;     /* q, the shape w, the cosine between the sides; later the search direction */
    Quad *unit_force; /* the force of a unit q, with its area; at first, the relative velocity */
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
        FREE_ALL(film->blocks, film->away, film->values, film->unit_force, film);
}

static real dot(Quad a, Quad b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Returns the free rigid cell that a proximity is with, or NO_BODY for any other surface. */
static int partner_of(const NearbyCells *nearby, const Proximity *proximity) {
    return proximity->body != NO_BODY &&
                   nearby->bodies[proximity->body].cell->motion == MOTION_RIGID
               ? proximity->body
               : NO_BODY;
}

/* The fraction of the pressure that this side applies. The softer side takes it all, as it is the
 * one that a pressure bends. */
static real pressure_fraction(const NearbyCells *nearby, const LocalCell *local,
                              const Proximity *proximity) {
    if (proximity_fraction(proximity) == 0 || proximity->body == NO_BODY)
        return proximity_fraction(proximity);
    const int firmer =
        cell_firmness(nearby->bodies[proximity->body].cell) - cell_firmness(local->cell);
    return proximity_fraction(proximity) * (real)(firmer > 0 ? 2 : firmer == 0);
}

/* Gathers the sites' inputs. Sites with no nearby surface are given the thickest film. */
static void gather_sites(Film *self, const NearbyCells *nearby, const LocalCell *local,
                         const Proximity *proximities, const double *pressure, int partner) {
    const real reach = (real)(SUBGRID_REACH * self->spacing);
    const int count = local->cell->sites.data;
    self->count = 0;
    for (int i = 0; i < rings_padded(count); i++) {
        const Proximity *proximity = &proximities[i];
        self->away[i] = (Quad){0, 0, 0, reach};
        self->values[i] = self->unit_force[i] = (Quad){0};
        if (i >= count || pressure_fraction(nearby, local, proximity) == 0 ||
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
        self->unit_force[i] = local->motion[i] - proximity_velocity(proximity, nearby);
        if (self->count == 0 || self->blocks[self->count - 1].number != i / LANES)
            self->blocks[self->count++].number = i / LANES;
    }
}

/* For each spoke of the one-ring: half the sum of the cotangents of the two opposite angles. */
KERNEL void find_cotangents(const RingSlot *slots, const Quads *spoke, int width,
                            Lanes cotangent[MOST_SLOTS + 1]) {
    cotangent[0] = (Lanes){0};
    for (int j = 0; j < width; j++) {
        const Triple a = spoke[j].v, b = spoke[j + 1].v, across = triple_cross(a, b);
        const Lanes scale =
            slots[j].used * lanes_inverse(2 * lanes_sqrt(triple_dot(across, across)));
        cotangent[j] += scale * triple_dot(b, triple_sub(b, a));
        cotangent[j + 1] = scale * triple_dot(a, triple_sub(a, b));
    }
    /* A repeated neighbour is the first one again. */
    cotangent[0] += cotangent[width];
    for (int j = 1; j < width; j++) {
        cotangent[0] += (1 - slots[j].used) * cotangent[j];
        cotangent[j] *= slots[j].used;
    }
}

/* Assembles a block by finite volumes. An edge conducts as the gap at its middle does, but sliding
 * drags plasma along it by the harmonic mean of its ends' gaps, as in a wedge; so a sharp rim is
 * not sucked down. Two free sheets have the mobility k g^2 / (4 mu) at the wave number k, which is
 * at most g^2 (l k^2 + 1 / l) / (8 mu) for any length l. The drain takes q to zero at the film's
 * rim. Returns the block's part of w M w. */
static double assemble(const Film *self, Block *block) {
    const SiteMesh *mesh = self->mesh;
    const RingSlot *slots = mesh->rings->slots + mesh->rings->start[block->number];
    const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
    const real h = (real)self->spacing, over_mu = (real)(1 / self->viscosity),
               reach = (real)SUBGRID_REACH * h, excess = (real)EXCESS_CONDUCTANCE * h * h * h,
               is_flexible = !self->is_rigid;
    const Quads point = quads_load(mesh->point + first), here = quads_load(self->away + first);
    const Triple values = quads_load(self->values + first).v;
    const Lanes q = values.x, w = values.y, cosine = values.z;
    Quads spoke[MOST_SLOTS + 1];
    Lanes cotangent[MOST_SLOTS + 1];
    const int width = rings_gather(mesh->rings, block->number, mesh->point, point.v, spoke);
    find_cotangents(slots, spoke, width, cotangent);

    const Lanes x = here.s / reach, x4 = x * x * x * x,
                drain = point.s * h * over_mu * x4 * x4 * lanes_inverse(1 - x);
    const Triple gradient = triple_tangential(here.v, quads_load(mesh->normal + first).v);
    block->self_term = drain + is_flexible * point.s * over_mu * here.s * here.s / (8 * reach);
    Lanes diagonal = block->self_term, m_times_w = drain * w, outflow = drain * q;
    Triple wedge = {{0}};
    for (int j = 0; j < width; j++) {
        const Quads there = quads_gather(self->away, slots[j].site);
        const Triple next = quads_gather(self->values, slots[j].site).v,
                     gradient_change = triple_sub(
                         triple_tangential(there.v, quads_gather(mesh->normal, slots[j].site).v),
                         gradient);
        const Lanes gap =
            lanes_max((here.s + there.s) / 2 - triple_dot(gradient_change, spoke[j].v) / 8,
                      lanes_min(here.s, there.s) / 2);
        const Lanes weight = over_mu * lanes_positive(cotangent[j]), film = gap * gap * gap / 12,
                    conductance = weight * film * (film + excess) / excess,
                    bound = weight * (real)MOBILITY_MARGIN * (film + excess);
        block->links[j] = conductance + is_flexible * (bound + weight * gap * gap * reach / 8);
        diagonal += block->links[j];
        outflow += conductance * (q - next.x);
        m_times_w += bound * (w - next.y);
        wedge = triple_step(wedge, cotangent[j] * here.s * (there.s - here.s) / (there.s + here.s),
                            spoke[j].v);
    }
    const Lanes area = cosine * point.s;
    const Triple unit_force =
        triple_mix(area, here.v, -cosine / 2, triple_tangential(wedge, here.v));
    block->residual = -triple_dot(unit_force, quads_load(self->unit_force + first).v) - outflow;
    quads_store(self->unit_force + first, unit_force, area);
    block->inverse_diagonal = lanes_choose(cosine > 0, lanes_inverse(diagonal), (Lanes){0});
    block->change = block->direction = (Lanes){0};
    return lanes_sum(m_times_w * w);
}

/* A rigid cell responds only to the net force and torque of a pressure. It resists with
 * `free_drag`, and as a film of conductance B does whose pressure is a multiple of w. */
static void find_resistance(Film *self, double free_drag, double w_m_w) {
    const SiteMesh *mesh = self->mesh;
    double force = 0;
    for (int i = 0; i < mesh->rings->count; i++)
        force += self->unit_force[i][3] * self->values[i][1];
    self->resistance = resistance_of(mesh, free_drag);
    for (int i = 0; i < mesh->rings->count; i++) {
        if (!(self->values[i][1] > 0 && w_m_w > 0))
            continue;
        Matrix drag = {0};
        matrix_add_outer(&drag, force / w_m_w * self->values[i][1] / self->unit_force[i][3],
                         quad_vec(self->unit_force[i]));
        resistance_add(&self->resistance, vec_sub(quad_vec(mesh->point[i]), mesh->centre), drag);
    }
}

static Twist rigid_response(const Film *self) {
    Triple force = {{0}}, torque = {{0}};
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++) {
        const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
        const Triple site_force =
                         triple_scale(block->direction, quads_load(self->unit_force + first).v),
                     arm = triple_sub(quads_load(self->mesh->point + first).v,
                                      triple_of(self->mesh->centre));
        force = triple_add(force, site_force);
        torque = triple_add(torque, triple_cross(arm, site_force));
    }
    return resistance_solve(self->resistance, (Wrench){triple_sum(force), triple_sum(torque)});
}

/* The matrix-vector product: sets `image` from `direction`, and returns their dot product. */
static double multiply(const Film *self) {
    const Rings *rings = self->mesh->rings;
    const Twist response = self->is_rigid ? rigid_response(self) : (Twist){0};
    Block *end = self->blocks + self->count;
    Lanes product = {0};
    for (const Block *block = self->blocks; block < end; block++)
        quads_store(self->values + (ptrdiff_t)block->number * LANES, (Triple){block->direction},
                    (Lanes){0});
    for (Block *block = self->blocks; block < end; block++) {
        const int start = rings->start[block->number];
        Lanes image = block->self_term * block->direction;
        for (int slot = start; slot < rings->start[block->number + 1]; slot++)
            image += block->links[slot - start] *
                     (block->direction - quads_gather(self->values, rings->slots[slot].site).v.x);
        if (self->is_rigid) {
            const ptrdiff_t first = (ptrdiff_t)block->number * LANES;
            image += triple_dot(
                quads_load(self->unit_force + first).v,
                site_mesh_twist_at(self->mesh, response, quads_load(self->mesh->point + first).v));
        }
        block->image = image;
        product += image * block->direction;
    }
    return lanes_sum(product);
}

static double weighted_residual(const Film *self) {
    Lanes sum = {0};
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++)
        sum += block->inverse_diagonal * block->residual * block->residual;
    return lanes_sum(sum);
}

/* Solves for q' - q by conjugate gradients, with a Jacobi preconditioner. */
static void find_changes(const Film *self) {
    Block *end = self->blocks + self->count;
    double now = weighted_residual(self), before = INFINITY;
    const double goal = TOLERANCE * TOLERANCE * now;
    for (int iteration = 0; now > goal && iteration < MOST_ITERATIONS; iteration++) {
        for (Block *block = self->blocks; block < end; block++)
            block->direction =
                block->inverse_diagonal * block->residual + (real)(now / before) * block->direction;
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

static void solve_and_push(Film *self, const NearbyCells *nearby, const LocalCell *local,
                           const Proximity *proximities, double free_drag, const double *before,
                           double *after) {
    double w_m_w = 0;
    for (Block *block = self->blocks; block < self->blocks + self->count; block++)
        w_m_w += assemble(self, block);
    if (self->is_rigid)
        find_resistance(self, free_drag, w_m_w);
    find_changes(self);
    for (const Block *block = self->blocks; block < self->blocks + self->count; block++)
        for (int lane = 0, i = block->number * LANES; lane < LANES; lane++, i++) {
            if (block->inverse_diagonal[lane] == 0)
                continue;
            after[i] = before[i] + block->change[lane];
            const real load = pressure_fraction(nearby, local, &proximities[i]) * (real)after[i];
            proximity_add_force(&proximities[i], nearby, local, i,
                                (Quad){load, load, load} * self->unit_force[i]);
        }
}

/* Returns the lowest partner_of above `last` among a cell's sites, or INT_MAX. */
static int next_partner(const NearbyCells *nearby, const LocalCell *local,
                        const Proximity *proximities, int last) {
    int next = INT_MAX;
    for (const Proximity *proximity = proximities;
         proximity < proximities + local->cell->sites.data; proximity++)
        if (pressure_fraction(nearby, local, proximity) > 0 && partner_of(nearby, proximity) > last)
            next = min_int(next, partner_of(nearby, proximity));
    return next;
}

/* Each partner of a rigid cell moves independently, so each film is solved alone. The films share
 * the cell's free drag, which is in series with the partner's. */
void film_add_forces(Film *film, const NearbyCells *nearby, const LocalCell *local,
                     const Proximity *proximities, const double *before, double *after) {
    film->mesh = &local->mesh;
    film->is_rigid = cell_is_rigid(local->cell);
    CLEAR(after, local->cell->sites.data);
    if (!film->is_rigid) {
        gather_sites(film, nearby, local, proximities, before, NO_BODY);
        solve_and_push(film, nearby, local, proximities, 0, before, after);
        return;
    }
    const double mobility = local_cell_rigid_mobility(local, &nearby->cells->problem->domain) /
                            local_cell_crowding_factor(local);
    int films = 0;
    for (int k = NO_BODY - 1; (k = next_partner(nearby, local, proximities, k)) < INT_MAX;)
        films++;
    for (int k = NO_BODY - 1; (k = next_partner(nearby, local, proximities, k)) < INT_MAX;) {
        const double other =
            k == NO_BODY ? 0 : local->cell->radius / nearby->bodies[k].cell->radius;
        gather_sites(film, nearby, local, proximities, before, k);
        solve_and_push(film, nearby, local, proximities, 1 / (films * (1 + other) * mobility),
                       before, after);
    }
}

#include "solutes/transport.h"

#include "base/memory.h"

/* The largest Courant number of a substep, and that at which the limiter would leave first order.
 * The rest of 1 allows for a density below 1 between the sweeps. */
static const double MOST_COURANT = 0.9, LIMITER_COURANT = 0.95;

/* Only an opening's source takes the density below this. */
static const double LEAST_DENSITY = 0.05;

enum { MOST_SUBSTEPS = 10000 };

int transport_substeps(const Grid *grid, VectorField velocity, double dt) {
    Lanes fastest = {0}, sum = {0};
    EACH_BLOCK(grid, i)
        for (int a = 0; a < 3; a++) {
            const Lanes u = lanes_load(velocity.of[a] + i);
            fastest = lanes_max(fastest, lanes_max(u, -u));
            sum += u;
        }
    double count = isfinite(lanes_sum(sum))
                       ? ceil(lanes_largest(fastest) * dt / (MOST_COURANT * grid->h))
                       : INFINITY;
    ranks_max(&count, 1);
    return count <= MOST_SUBSTEPS ? (int)count : 0;
}

/* The flux through the lower faces, less that of the upwind value. With the differences d across
 * the face and e across the one upwind, it is  C (1 - |C|) ((2 - |C|) d + (1 + |C|) e) / 6. */
KERNEL Lanes extra_flux(const real *field, ptrdiff_t stride, Lanes courant) {
    const Lanes below = lanes_load(field - stride), above = lanes_load(field),
                size = lanes_max(courant, -courant), across = above - below,
                upwind = lanes_choose(courant > 0, below - lanes_load(field - 2 * stride),
                                      lanes_load(field + stride) - above),
                wanted = size * (1 - size) * ((2 - size) * across + (1 + size) * upwind) *
                         (real)(1.0 / 6),
                by_across = size * across, by_upwind = ((real)LIMITER_COURANT - size) * upwind;
    return lanes_positive(lanes_min(wanted, lanes_min(by_across, by_upwind))) +
           lanes_min(lanes_max(wanted, lanes_max(by_across, by_upwind)), (Lanes){0});
}

typedef struct {
    const Grid *grid;
    VectorField velocity;
    real rate; /* the Courant number of a unit speed */
    real *flux;
} Sweep;

/* The sweeps are in this order. */
static const int AXES[3] = {0, 2, 1};

KERNEL void find_fluxes(const Sweep *self, int axis, const real *from, ptrdiff_t first,
                        ptrdiff_t end, real *flux) {
    const ptrdiff_t stride = self->grid->stride[axis];
    const real *u = self->velocity.of[axis], rate = self->rate;
    for (ptrdiff_t i = first; i < end; i += LANES)
        lanes_store(flux + (i - first), extra_flux(from + i, stride, rate * lanes_load(u + i)));
}

KERNEL void apply_fluxes(const Sweep *self, int pass, const real *from, ptrdiff_t first,
                         ptrdiff_t end, const real *lower, const real *upper, real *to) {
    const Sweep sweep = *self;
    const ptrdiff_t strides[3] = {1, sweep.grid->stride[1], sweep.grid->stride[2]},
                    stride = strides[AXES[pass]];
    for (ptrdiff_t i = first; i < end; i += LANES) {
        Lanes density = lanes_of(1), in = {0}, out = {0};
        for (int k = 0; k <= pass; k++) {
            in = sweep.rate * lanes_load(sweep.velocity.of[AXES[k]] + i);
            out = sweep.rate * lanes_load(sweep.velocity.of[AXES[k]] + i + strides[AXES[k]]);
            density += in - out;
        }
        const Lanes here = lanes_load(from + i),
                    gain = lanes_positive(in) * (lanes_load(from + i - stride) - here) +
                           lanes_positive(-out) * (lanes_load(from + i + stride) - here) +
                           lanes_load(lower + (i - first)) - lanes_load(upper + (i - first));
        lanes_store(to + i, here + gain / lanes_max(density, lanes_of(LEAST_DENSITY)));
    }
}

/* The sweep along x takes in the halos of the other two, and that along z the halos in y. */
static void sweep_plane(const Sweep *self, int y, const real *field, real *between, real *to) {
    const Grid *grid = self->grid;
    const ptrdiff_t row = grid->stride[2], first = y * grid->stride[1],
                    end = first + plane_span(grid);
    find_fluxes(self, 0, field, first - HALO * row, end + HALO * row + 1, self->flux);
    apply_fluxes(self, 0, field, first - HALO * row, end + HALO * row, self->flux, self->flux + 1,
                 between - first);
    find_fluxes(self, 2, between - first, first, end + row, self->flux);
    apply_fluxes(self, 1, between - first, first, end, self->flux, self->flux + row, to);
}

void transport_advect(const Grid *grid, Halo *halo, VectorField velocity, double dt, real *field,
                      real *const work[2]) {
    const ptrdiff_t plane = grid->stride[1], span = plane_span(grid);
    const int rows = grid->n[1], beyond = grid->periodic ? HALO : 0;
    const Sweep self = {grid, velocity, (real)(dt / grid->h), work[1] + 2 * plane};
    real *swept = work[0], *lower = self.flux, *upper = self.flux + plane;
    halo_fill(halo, grid, &field, 1, HALO);
    for (int y = -beyond; y < rows + beyond; y++)
        sweep_plane(&self, y, field, work[1], swept);
    for (int k = 1; k <= HALO - beyond; k++) {
        COPY(swept - k * plane, swept, span);
        COPY(swept + (rows - 1 + k) * plane, swept + (rows - 1) * plane, span);
    }
    find_fluxes(&self, 1, swept, 0, span, lower);
    for (ptrdiff_t first = 0; first < rows * plane; first += plane) {
        find_fluxes(&self, 1, swept, first + plane, first + plane + span, upper);
        apply_fluxes(&self, 2, swept, first, first + span, lower, upper, field);
        real *next = upper;
        upper = lower;
        lower = next;
    }
}

/* The weight of a neighbour that has none of the phase, beside 1 for a full one. */
static const double EMPTY_WEIGHT = 1e-3;

KERNEL Lanes mean_of_neighbours(const Grid *grid, const real *field, const real *fraction) {
    const Lanes here = lanes_load(field);
    Lanes sum = {0}, weights = lanes_of(EMPTY_WEIGHT);
    for (int k = 0; k < 6; k++) {
        const ptrdiff_t to = (k % 2 ? 1 : -1) * grid->stride[k / 2];
        const Lanes weight = lanes_load(fraction + to) + (real)EMPTY_WEIGHT;
        sum += weight * (lanes_load(field + to) - here);
        weights += weight;
    }
    return here + sum / weights;
}

static void extend(const Phases *phases, Phase phase, real *const fields[PHASES],
                   const double openness[PHASES], real *work) {
    const Grid grid = phases->grid;
    real *field = fields[phase];
    for (int k = 0; k < 2 && !grid.periodic; k++)
        COPY(grid_plane(&grid, field, k ? grid.n[1] : -1),
             grid_plane(&grid, field, k ? grid.n[1] - 1 : 0), grid.stride[1]);
    EACH_BLOCK(&grid, i) {
        Lanes value = mean_of_neighbours(&grid, field + i, phases->fraction[phase] + i);
        for (Phase other = 0; other < PHASES; other++) {
            const double open = openness[phase == PHASE_PLASMA ? other : phase];
            if (other != phase && fields[other] && open > 0 &&
                (phase == PHASE_PLASMA || other == PHASE_PLASMA))
                value += (real)open *
                         (phase == PHASE_PLASMA ? lanes_load(phases->fraction[other] + i)
                                                : lanes_of(1)) *
                         (lanes_load(fields[other] + i) - value);
        }
        lanes_store(work + i, lanes_choose(lanes_load(phases->capacity[phase] + i) > 0,
                                           lanes_load(field + i), lanes_positive(value)));
    }
    EACH_BLOCK(&grid, i)
        lanes_store(field + i, lanes_load(work + i));
}

void transport_extend(Phases *phases, real *const fields[PHASES], const double openness[PHASES],
                      real *work) {
    for (Phase phase = 0; phase < PHASES; phase++) {
        if (!fields[phase] || phases->problem->cell_count + phases->problem->wall.count == 0)
            continue;
        phases_fill_halos(phases, &fields[phase], 1);
        extend(phases, phase, fields, openness, work);
    }
}

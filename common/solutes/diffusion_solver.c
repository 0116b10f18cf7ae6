#include "solutes/diffusion_solver.h"

#include <float.h>

#include "base/memory.h"
#include "base/numbers.h"

/* The error that is left, over the change that the step makes. */
static const double TOLERANCE = 0.01;

DiffusionSolver diffusion_solver_new(Phases *phases) {
    DiffusionSolver self = {phases, .sets = NEW(int, phases->grid.size / LANES + 1)};
    real **all[] = {self.diagonal, self.right, self.inverse, self.search, self.product};
    for (int k = 0; k < PHASES * 5; k++)
        all[k / PHASES][k % PHASES] =
            phases->capacity[k % PHASES] ? grid_new_field(&phases->grid) : NULL;
    return self;
}

void diffusion_solver_free(DiffusionSolver *diffusion) {
    real **all[] = {diffusion->diagonal, diffusion->right, diffusion->inverse, diffusion->search,
                    diffusion->product};
    for (int k = 0; k < PHASES * 5; k++)
        grid_free_field(&diffusion->phases->grid, all[k / PHASES][k % PHASES]);
    free(diffusion->sets);
}

/* All that the kernels read, by value, so that no store may change it. A `set` has a bit for each
 * phase that takes part, in the whole solve or in a block. */
typedef struct {
    Grid grid;
    DiffusionSolver work;
    real *field[PHASES];
    const real *aperture[PHASES][3], *area[PHASES];
    real conductance[PHASES], exchange[PHASES];
} Solve;

// NOLINTBEGIN(bugprone-macro-parentheses): they declare the name.
#define EACH_PHASE(set, p)                                                                         \
    _Pragma("GCC unroll 3") for (int p = 0; p < PHASES; p++) if ((set) >> p & 1)
#define EACH_BLOCK_SET(self, i, set)                                                               \
    EACH_BLOCK(&(self)->grid, i)                                                                   \
        for (int set = (self)->work.sets[i / LANES]; set; set = 0)
#define EACH_COUPLED(set, p) EACH_PHASE((set)&1 ? (set)-1 : 0, p)
// NOLINTEND(bugprone-macro-parentheses)

KERNEL Lanes exchange_at(const Solve *self, int p, ptrdiff_t i) {
    return self->exchange[p] * lanes_load(self->area[p] + i);
}

/* The matrix times `x`, at a block. */
KERNEL void multiply(const Solve *self, int set, real *const x[PHASES], ptrdiff_t i,
                     Lanes result[PHASES]) {
    EACH_PHASE(set, p) {
        const Lanes here = lanes_load(x[p] + i), diagonal = lanes_load(self->work.diagonal[p] + i);
        Lanes flux = {0};
        for (int a = 0; a < 3; a++) {
            const ptrdiff_t stride = self->grid.stride[a];
            flux += lanes_load(self->aperture[p][a] + i) * (here - lanes_load(x[p] + i - stride)) +
                    lanes_load(self->aperture[p][a] + i + stride) *
                        (here - lanes_load(x[p] + i + stride));
        }
        result[p] =
            lanes_choose(diagonal > 0, diagonal * here + self->conductance[p] * flux, (Lanes){0});
    }
    EACH_COUPLED(set, p) {
        const Lanes flux =
            exchange_at(self, p, i) * (lanes_load(x[p] + i) - lanes_load(x[PHASE_PLASMA] + i));
        result[p] += flux;
        result[PHASE_PLASMA] -= flux;
    }
}

/* The plasma's entry of `inverse` is that of its Schur complement. */
KERNEL void invert_block(const Solve *self, int set, ptrdiff_t i) {
    Lanes own[PHASES] = {0};
    EACH_PHASE(set, p) {
        const Lanes diagonal = lanes_load(self->work.diagonal[p] + i);
        Lanes faces = {0};
        for (int a = 0; a < 3; a++)
            faces += lanes_load(self->aperture[p][a] + i) +
                     lanes_load(self->aperture[p][a] + i + self->grid.stride[a]);
        own[p] = lanes_choose(diagonal > 0, diagonal + self->conductance[p] * faces, (Lanes){0});
    }
    EACH_COUPLED(set, p) {
        const Lanes exchange = exchange_at(self, p, i), inverse = lanes_inverse(own[p] + exchange);
        lanes_store(self->work.inverse[p] + i, inverse);
        own[PHASE_PLASMA] += exchange * inverse * own[p];
    }
    EACH_PHASE(set & 1 ? 1 : set, p)
        lanes_store(self->work.inverse[p] + i, lanes_inverse(own[p]));
}

/* Stores the residual r and the preconditioned z, and returns r . z. */
KERNEL Lanes precondition(const Solve *self, int set, ptrdiff_t i, const Lanes residual[PHASES],
                          real *const to[PHASES]) {
    Lanes z[PHASES] = {0}, share[PHASES] = {0}, product = {0};
    EACH_PHASE(set, p)
        z[p] = residual[p];
    EACH_COUPLED(set, p) {
        share[p] = exchange_at(self, p, i) * lanes_load(self->work.inverse[p] + i);
        z[PHASE_PLASMA] += share[p] * residual[p];
    }
    EACH_PHASE(set, p)
        z[p] *= lanes_load(self->work.inverse[p] + i);
    EACH_COUPLED(set, p)
        z[p] += share[p] * z[PHASE_PLASMA];
    EACH_PHASE(set, p) {
        lanes_store(self->work.right[p] + i, residual[p]);
        lanes_store(to[p] + i, z[p]);
        product += residual[p] * z[p];
    }
    return product;
}

/* Squared norms: of the preconditioned residual, of the first correction, and of the field. */
typedef struct {
    double residual, change, field;
} Norms;

KERNEL void find_sets(const Solve *self, int whole) {
    EACH_BLOCK(&self->grid, i) {
        int set = 0;
        EACH_PHASE(whole, p)
            set |= (lanes_largest(lanes_load(self->work.diagonal[p] + i)) > 0) << p;
        self->work.sets[i / LANES] = set;
    }
}

KERNEL Norms start(const Solve *self) {
    Lanes residuals = {0}, changes = {0}, fields = {0};
    EACH_BLOCK_SET(self, i, set) {
        Lanes residual[PHASES] = {0};
        multiply(self, set, self->field, i, residual);
        EACH_PHASE(set, p)
            residual[p] = lanes_load(self->work.right[p] + i) - residual[p];
        invert_block(self, set, i);
        residuals += precondition(self, set, i, residual, self->work.search);
        EACH_PHASE(set, p) {
            const Lanes diagonal = lanes_load(self->work.diagonal[p] + i),
                        change = lanes_load(self->work.search[p] + i),
                        value = lanes_load(self->field[p] + i);
            changes += diagonal * change * change;
            fields += diagonal * value * value;
        }
    }
    Norms norms = {lanes_sum(residuals), lanes_sum(changes), lanes_sum(fields)};
    ranks_sum(&norms.residual, 3);
    return norms;
}

KERNEL double sum_over_ranks(Lanes parts) {
    double sum = lanes_sum(parts);
    ranks_sum(&sum, 1);
    return sum;
}

/* Sets `product` to the matrix times the search direction, and returns their dot product. */
KERNEL double find_curvature(const Solve *self) {
    Lanes sum = {0};
    EACH_BLOCK_SET(self, i, set) {
        Lanes product[PHASES] = {0};
        multiply(self, set, self->work.search, i, product);
        EACH_PHASE(set, p) {
            lanes_store(self->work.product[p] + i, product[p]);
            sum += product[p] * lanes_load(self->work.search[p] + i);
        }
    }
    return sum_over_ranks(sum);
}

/* Leaves the preconditioned residual in `product`, and returns its squared norm. */
KERNEL double descend(const Solve *self, real step) {
    Lanes sum = {0};
    EACH_BLOCK_SET(self, i, set) {
        Lanes residual[PHASES] = {0};
        EACH_PHASE(set, p) {
            lanes_store(self->field[p] + i, lanes_load(self->field[p] + i) +
                                                step * lanes_load(self->work.search[p] + i));
            residual[p] =
                lanes_load(self->work.right[p] + i) - step * lanes_load(self->work.product[p] + i);
        }
        sum += precondition(self, set, i, residual, self->work.product);
    }
    return sum_over_ranks(sum);
}

static void fill_halos(Phases *phases, int set, real *const fields[PHASES]) {
    real *present[PHASES];
    int count = 0;
    EACH_PHASE(set, p)
        present[count++] = fields[p];
    phases_fill_halos(phases, present, count);
}

/* A smooth error is up to `stiffness` times as large as the residual's norm says. The first step
 * mostly evens out the two sides of open surfaces, so its energy is no measure of the change. */
static int solve(Solve self, int whole, double stiffness, int most) {
    fill_halos(self.work.phases, whole, self.field);
    find_sets(&self, whole);
    const Norms norms = start(&self);
    const double rounding = square(BY_PRECISION(FLT_EPSILON, 1e3 * DBL_EPSILON)) * norms.field;
    double residual = norms.residual, energy = 0;
    int count = 0;
    while (residual > 0 && count++ < most) {
        fill_halos(self.work.phases, whole, self.work.search);
        const double step = residual / find_curvature(&self);
        if (!(step > 0 && isfinite(step)))
            break;
        const double next = descend(&self, (real)step);
        energy += count > 1 ? step * residual : 0;
        if (stiffness * next <= square(TOLERANCE) * fmax(norms.change, energy) + rounding)
            break;
        const real ratio = (real)(next / residual);
        EACH_BLOCK_SET(&self, i, set)
            EACH_PHASE(set, p)
                lanes_store(self.work.search[p] + i,
                            lanes_load(self.work.product[p] + i) +
                                ratio * lanes_load(self.work.search[p] + i));
        residual = next;
    }
    return count;
}

void diffusion_solve(DiffusionSolver *diffusion, const DiffusionSystem *system) {
    const Phases *phases = diffusion->phases;
    Solve self = {phases->grid, *diffusion};
    int set = 0;
    for (int p = 0; p < PHASES; p++) {
        set |= (system->field[p] != NULL) << p;
        self.field[p] = system->field[p];
        self.area[p] = system->area[p];
        self.conductance[p] = (real)system->conductance[p];
        self.exchange[p] = (real)system->exchange[p];
        for (int a = 0; a < 3; a++)
            self.aperture[p][a] = phases->aperture[p].of[a];
    }
    const int *n = phases->grid.n, most = 100 * (n[0] + n[1] + n[2]),
              count = solve(self, set, 1 + 6 * system->number, most);
    diffusion->iterations += count;
    diffusion->misses += count > most;
}

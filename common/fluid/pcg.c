#include "fluid/pcg.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

/* A solve that needs more iterations is an error. */
enum { MOST_ITERATIONS = 2000 };

/* The Chebyshev preconditioner's degree is DEGREE_FACTOR over the square root of the lowest scaled
 * eigenvalue, up to MOST_DEGREE. */
enum { MOST_DEGREE = 24 };
static const double DEGREE_FACTOR = 1.5;

Pcg *pcg_new(const Grid *grid, const Domain *domain, double tolerance) {
    Pcg *self = NEW(Pcg, 1);
    real *state = NEW(real, 2 * grid->size);
    *self = (Pcg){grid,
                  domain,
                  tolerance,
                  state,
                  state + grid->origin,
                  state + grid->size + grid->origin,
                  grid_new_vector(grid),
                  grid_new_vector(grid),
                  grid_new_field(grid),
                  grid_new_field(grid),
                  stencil_new(grid),
                  stencil_new(grid),
                  multigrid_new(grid)};
    if (!grid->periodic) {
        /* The wall is half a cell away, and the row beside it counts three quarters. */
        const int rows = grid->n[1];
        self->along_walls.link[1][0] = self->along_walls.link[1][rows] = 2;
        self->along_walls.width[1][0] = self->along_walls.width[1][rows - 1] = (real)0.75;
        self->across_walls.first_row = 1;
    }
    return self;
}

void pcg_free(Pcg *pcg) {
    if (!pcg)
        return;
    grid_free_vector(pcg->grid, pcg->right);
    grid_free_vector(pcg->grid, pcg->work);
    grid_free_field(pcg->grid, pcg->unknown);
    grid_free_field(pcg->grid, pcg->image);
    stencil_free(&pcg->along_walls);
    stencil_free(&pcg->across_walls);
    multigrid_free(&pcg->multigrid);
    free(pcg->halo.buffer);
    free(pcg->state);
    free(pcg);
}

/* The inputs of one solve. */
typedef struct {
    double dt;
    bool sliding;
    real *p, *q;
} Stage;

void pcg_fill_halos(Pcg *pcg) {
    halo_fill(&pcg->halo, pcg->grid, (real *[]){pcg->p, pcg->q}, 2, 1);
}

static void precondition(Pcg *self, Stencil *stencil, const real *residual, real *result) {
    if (stencil->shift == 0) {
        multigrid_cycle(&self->multigrid, residual, result);
        return;
    }
    const double lowest = stencil->shift / (stencil->shift + 6);
    stencil_chebyshev(stencil, residual, result, true, lowest,
                      (int)fmin(MOST_DEGREE, ceil(DEGREE_FACTOR / sqrt(lowest))));
}

/* Improves self->unknown until the residual's norm is at most the tolerance times `scale`. The NaNs
 * of a diverged run end the loop too, and are left for the stability check to find. */
static void conjugate_gradients(Pcg *self, Stencil *stencil, const real *b, double scale,
                                Tally *tally) {
    real *x = self->unknown, *residual = self->work.of[0], *direction = self->work.of[1],
         *preconditioned = self->work.of[2];
    CLEAR(direction - self->grid->origin, self->grid->size);
    stencil_apply(stencil, x, residual);
    stencil_combine(stencil, residual, -1, 1, b);
    tally->solves++;
    double product = INFINITY;
    for (int iteration = 0;
         sqrt(stencil_dot(stencil, residual, residual)) > self->tolerance * scale; iteration++) {
        if (iteration == MOST_ITERATIONS)
            fail(EXIT_UNSTABLE, "conjugate gradients did not reach --tolerance %g in %d iterations",
                 self->tolerance, MOST_ITERATIONS);
        precondition(self, stencil, residual, preconditioned);
        const double last = product;
        product = stencil_dot(stencil, residual, preconditioned);
        stencil_combine(stencil, direction, product / last, 1, preconditioned);
        stencil_apply(stencil, direction, self->image);
        const double length = product / stencil_dot(stencil, direction, self->image);
        stencil_combine(stencil, x, 1, length, direction);
        stencil_combine(stencil, residual, 1, -length, self->image);
        tally->iterations++;
    }
}

/* Loops over the local points, in rows along x: i is a point's index, and y its plane. */
#define EACH_POINT(grid)                                                                           \
    for (int y = 0; y < (grid)->n[1]; y++)                                                         \
        for (ptrdiff_t z = 0; z < (grid)->own[2].count; z++)                                       \
            for (ptrdiff_t i = grid_index(grid, 0, y, z), end = i + (grid)->own[0].count; i < end; \
                 i++)

static Stencil *stencil_of(Pcg *self, int component) {
    return component == 1 ? &self->across_walls : &self->along_walls;
}

/* Sets up component c's Helmholtz equation, as in direct.c. Returns its right side's squared
 * norm. */
static double set_helmholtz(Pcg *self, int c, const Stage *stage) {
    const Domain *domain = self->domain;
    const Grid *grid = self->grid;
    Stencil *stencil = stencil_of(self, c);
    const ptrdiff_t back = grid->stride[c];
    real *b = self->right.of[c];
    stencil->shift = square(grid->h) * domain->density / (domain->viscosity * stage->dt);
    EACH_POINT(grid) {
        double value =
            stencil->width[1][y] * (stencil->shift * b[i] - grid->h / domain->viscosity *
                                                                (stage->p[i] - stage->p[i - back]));
        if (c != 1 && !grid->periodic && (y == 0 || y == grid->n[1] - 1))
            value += 2 * (stage->sliding * domain_wall_velocity(domain, y > 0).at[c] +
                          stage->dt / grid->h * (stage->q[i] - stage->q[i - back]));
        b[i] = (real)value;
    }
    return stencil_dot(stencil, b, b);
}

/* Leaves u* in self->right. One scale serves all components, as some may be nearly zero. */
static void diffuse(Pcg *self, const Stage *stage, VectorField guess) {
    const Grid *grid = self->grid;
    const double scale = sqrt(set_helmholtz(self, 0, stage) + set_helmholtz(self, 1, stage) +
                              set_helmholtz(self, 2, stage));
    for (int c = 0; c < 3; c++) {
        CLEAR(self->unknown - grid->origin, grid->size);
        stencil_combine(stencil_of(self, c), self->unknown, 0, scale > 0, guess.of[c]);
        conjugate_gradients(self, stencil_of(self, c), self->right.of[c], scale, &self->helmholtz);
        COPY(self->right.of[c] - grid->origin, self->unknown - grid->origin, grid->size);
    }
    halo_fill(&self->halo, grid, self->right.of, 3, 1);
}

/* The Poisson equation's right side must have zero mean, and its solution's mean is arbitrary. */
static void remove_mean(const Grid *grid, real *field) {
    double sum = 0;
    EACH_POINT(grid)
        sum += field[i];
    ranks_sum(&sum, 1);
    EACH_POINT(grid)
        field[i] -= (real)(sum / ((double)grid->n[0] * grid->n[1] * grid->n[2]));
}

/* The unknown is dt q / h. The old q is not needed again, so its array holds the right side. */
static void project(Pcg *self, const Stage *stage, const real *source, VectorField result) {
    const Grid *grid = self->grid;
    Stencil *poisson = &self->multigrid.levels[0];
    real *const *u = self->right.of, *phi = self->unknown, *inflow = stage->q;
    EACH_POINT(grid) {
        inflow[i] = source ? source[i] : 0;
        for (int c = 0; c < 3; c++)
            inflow[i] += u[c][i] - u[c][i + grid->stride[c]];
        stage->p[i] += (real)(self->domain->viscosity / grid->h) * inflow[i];
    }
    remove_mean(grid, inflow);
    CLEAR(phi - grid->origin, grid->size);
    conjugate_gradients(self, poisson, inflow, sqrt(stencil_dot(poisson, inflow, inflow)),
                        &self->poisson);
    remove_mean(grid, phi);
    halo_fill(&self->halo, grid, &phi, 1, 1);
    EACH_POINT(grid) {
        for (int c = 0; c < 3; c++)
            result.of[c][i] = c == 1 && y == 0 && !grid->periodic
                                  ? 0
                                  : u[c][i] - (phi[i] - phi[i - grid->stride[c]]);
        stage->q[i] = (real)(grid->h / stage->dt) * phi[i];
        stage->p[i] += (real)self->domain->density * stage->q[i];
    }
    halo_fill(&self->halo, grid, (real *[]){stage->p, stage->q}, 2, 1);
}

void pcg_solve(Pcg *pcg, double dt, bool sliding, const real *source, VectorField guess,
               VectorField result, real *state) {
    real *p = state + pcg->grid->origin;
    const Stage stage = {dt, sliding, p, p + pcg->grid->size};
    diffuse(pcg, &stage, guess);
    project(pcg, &stage, source, result);
}

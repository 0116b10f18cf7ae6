#include "fluid/fluid.h"

#include "base/memory.h"
#include "fluid/advection.h"
#include "fluid/held_flow.h"
#include "parallel/ranks.h"

Fluid *fluid_new(const Domain *domain) {
    Fluid *fluid = NEW(Fluid, 1);
    fluid->domain = *domain;
    fluid->drive = domain->pressure_gradient;
    fluid->grid = grid_new(&fluid->domain);
    fluid->velocity = grid_new_vector(&fluid->grid);
    fluid->fourier = fourier_new(&fluid->grid, 3);
    /* The force is used up before the modes are made, so they share memory, which saves cache. */
    const ptrdiff_t forces = 3 * fluid->grid.size, modes = fourier_size(&fluid->fourier);
    fluid->fourier.modes = NEW(real, (forces > modes ? forces : modes) + (ptrdiff_t)4 * LANES);
    for (int c = 0; c < 3; c++)
        fluid->force.of[c] = fluid->fourier.modes + c * fluid->grid.size + fluid->grid.origin;
    fluid->direct = direct_new(&fluid->fourier, &fluid->domain);
    fluid->plane = NEW(real, fluid->grid.stride[1]);
    return fluid;
}

void fluid_free(Fluid *fluid) {
    grid_free_vector(&fluid->grid, fluid->velocity);
    free(fluid->fourier.modes);
    grid_free_vector(&fluid->grid, fluid->middle);
    grid_free_field(&fluid->grid, fluid->driven);
    grid_free_field(&fluid->grid, fluid->lumen);
    pcg_free(fluid->pcg);
    source_free(fluid->source);
    held_flow_free(fluid);
    direct_free(&fluid->direct);
    fourier_free(&fluid->fourier);
    free(fluid->halo.buffer);
    free(fluid->plane);
    free(fluid);
}

/* The mirror image of row y in the wall on `side`. v lies on the walls, u and w between them. */
static int mirror_of(const Grid *grid, int component, int side, int y) {
    return (side ? 2 * grid->n[1] : 0) - (component != 1) - y;
}

static int ghost_row(const Grid *grid, int side, int depth) {
    return side ? grid->n[1] + depth : -1 - depth;
}

static void add_to_plane(const Grid *grid, real *field, int y, double value) {
    real *plane = grid_plane(grid, field, y);
    for (ptrdiff_t i = 0; i < grid->stride[1]; i++)
        plane[i] += (real)value;
}

void fluid_add_shear(Fluid *fluid, double rate) {
    const Grid *grid = &fluid->grid;
    for (int y = -HALO; y < grid->n[1] + HALO; y++)
        add_to_plane(grid, fluid->velocity.of[0], y, rate * grid->h * (y + 0.5 - grid->n[1] / 2.0));
}

void fluid_add_uniform_force(Fluid *fluid, Vec force) {
    for (int c = 0; c < 3; c++)
        for (int y = 0; y < fluid->grid.n[1] && force.at[c] != 0; y++)
            add_to_plane(&fluid->grid, fluid->force.of[c], y, force.at[c]);
}

static void fill_halos(Fluid *fluid, VectorField velocity, bool sliding) {
    const Grid *grid = &fluid->grid;
    halo_fill(&fluid->halo, grid, velocity.of, 3, HALO);
    for (int g = 0; g < 2 * HALO && sliding && grid->images->speed != 0; g++)
        add_to_plane(grid, velocity.of[0], ghost_row(grid, g / HALO, g % HALO),
                     (g < HALO ? -1 : 1) * grid->images->speed);
    for (int c = 0; c < 3 && !grid->periodic; c++)
        for (int g = 0; g < 2 * HALO; g++) {
            const int side = g / HALO, y = ghost_row(grid, side, g % HALO);
            const int mirror = mirror_of(grid, c, side, y);
            const real wall = sliding ? (real)domain_wall_velocity(&fluid->domain, side).at[c] : 0;
            real *ghost = grid_plane(grid, velocity.of[c], y);
            const real *inner = grid_plane(grid, velocity.of[c], mirror);
            for (ptrdiff_t i = 0; i < grid->stride[1]; i++)
                ghost[i] = mirror == y ? 0 : 2 * wall - inner[i];
        }
}

void fluid_fill_halos(Fluid *fluid, VectorField velocity) {
    fill_halos(fluid, velocity, true);
}

void fluid_clear_force(Fluid *fluid) {
    CLEAR(fluid->force.of[0] - fluid->grid.origin, 3 * fluid->grid.size);
}

void fluid_fold_walls(const Grid *grid, VectorField force) {
    for (int c = 0; c < 3 && !grid->periodic; c++)
        for (int g = 0; g < 2 * HALO; g++) {
            const int side = g / HALO, y = ghost_row(grid, side, g % HALO);
            const real *ghost = grid_plane(grid, force.of[c], y);
            real *inner = grid_plane(grid, force.of[c], mirror_of(grid, c, side, y));
            for (ptrdiff_t i = 0; i < grid->stride[1]; i++)
                inner[i] -= ghost[i];
        }
}

void fluid_fold_force(Fluid *fluid) {
    fluid_fold_walls(&fluid->grid, fluid->force);
    halo_fold(&fluid->halo, &fluid->grid, fluid->force.of, 3);
}

/* One backward Euler step, from explicit terms and a pressure to a velocity and the next pressure.
 * The walls' speeds and the source apply only if `driven`. */
static void solve(Fluid *fluid, const Explicit *terms, bool driven, VectorField result,
                  void *pressure) {
    const Grid *grid = &fluid->grid;
    const Source *source = driven ? fluid->source : NULL;
    Pcg *pcg = fluid->pcg;
    for (int y = 0; y < grid->n[1]; y++)
        for (int c = 0; c < 3; c++) {
            advection_plane(grid, terms, c, y,
                            pcg ? pcg->right.of[c] + grid_index(grid, 0, y, 0) : fluid->plane);
            if (!pcg)
                fourier_put(&fluid->fourier, c, y, fluid->plane);
        }
    if (pcg) {
        pcg_solve(pcg, terms->dt, driven, source ? source->field : NULL, terms->carrier, result,
                  pressure);
    } else {
        fourier_forward(&fluid->fourier);
        direct_solve(&fluid->direct, terms->dt, driven, source ? &source->fourier : NULL, pressure);
        fourier_backward(&fluid->fourier);
    }
    for (int y = 0; y < grid->n[1] && !pcg; y++)
        for (int c = 0; c < 3; c++)
            fourier_get(&fluid->fourier, c, y, result.of[c] + grid_index(grid, 0, y, 0));
    fill_halos(fluid, result, driven);
}

/* Steps from fluid->velocity into `result`, with the advection of `carrier`. */
static void advance(Fluid *fluid, double dt, VectorField carrier, VectorField result) {
    const Explicit terms = {fluid->velocity,       carrier,      fluid->force, dt,
                            fluid->domain.density, fluid->drive, fluid->driven};
    solve(fluid, &terms, true, result, fluid_pressure_state(fluid, &(size_t){0}));
}

void fluid_respond(Fluid *fluid, double dt, double drive, VectorField velocity, void *pressure) {
    size_t bytes = 0;
    fluid_pressure_state(fluid, &bytes);
    memset(pressure, 0, bytes);
    for (int c = 0; c < 3; c++)
        CLEAR(velocity.of[c] - fluid->grid.origin, fluid->grid.size);
    solve(fluid,
          &(Explicit){velocity, velocity, fluid->force, dt, fluid->domain.density, drive,
                      fluid->driven},
          false, velocity, pressure);
}

void fluid_euler_step(Fluid *fluid, double dt) {
    advance(fluid, dt, fluid->velocity, fluid->velocity);
}

void fluid_first_stage(Fluid *fluid, double dt) {
    if (!fluid->middle.of[0])
        fluid->middle = grid_new_vector(&fluid->grid);
    advance(fluid, dt / 2, fluid->velocity, fluid->middle);
}

/* The mean of the old and new velocities obeys backward Euler over half the step. */
void fluid_second_stage(Fluid *fluid, double dt) {
    advance(fluid, dt / 2, fluid->middle, fluid->middle);
    for (int c = 0; c < 3; c++) {
        real *velocity = fluid->velocity.of[c] - fluid->grid.origin;
        const real *middle = fluid->middle.of[c] - fluid->grid.origin;
        for (ptrdiff_t i = 0; i < fluid->grid.size; i++)
            velocity[i] += 2 * (middle[i] - velocity[i]);
    }
    fluid_fill_halos(fluid, fluid->velocity);
}

void *fluid_pressure_state(const Fluid *fluid, size_t *bytes) {
    *bytes = fluid->pcg ? 2 * (size_t)fluid->grid.size * sizeof(real)
                        : direct_pressure_bytes(&fluid->direct);
    return fluid->pcg ? (void *)fluid->pcg->state : (void *)fluid->direct.pressure;
}

void fluid_balance_force(Fluid *fluid) {
    const Grid *grid = &fluid->grid;
    double sum[3] = {0};
    for (int c = 0; c < 3; c++)
        for (int y = 0; y < grid->n[1]; y++)
            for (int z = 0; z < grid->own[2].count; z++) {
                const real *row = fluid->force.of[c] + grid_index(grid, 0, y, z);
                double part = 0;
#pragma omp simd reduction(+ : part)
                for (int x = 0; x < grid->own[0].count; x++)
                    part += row[x];
                sum[c] += part;
            }
    ranks_sum(sum, 3);
    fluid_add_uniform_force(
        fluid, vec_scale(-1.0 / grid->n[0] / grid->n[1] / grid->n[2], vec(sum[0], sum[1], sum[2])));
}

double fluid_largest(const Fluid *fluid, VectorField field, Vec *where) {
    const Grid *grid = &fluid->grid;
    real largest = -1;
    for (int c = 0; c < 3; c++)
        for (int y = 0; y < grid->n[1]; y++)
            for (int z = 0; z < grid->own[2].count; z++) {
                const real *row = field.of[c] + grid_index(grid, 0, y, z);
                int exceeded = 0;
                for (int x = 0; x < grid->own[0].count; x++)
                    exceeded |= !(row[x] <= largest && -row[x] <= largest);
                for (int x = 0; exceeded && x < grid->own[0].count; x++) {
                    const real size = isnan(row[x]) ? INFINITY : row[x] < 0 ? -row[x] : row[x];
                    if (size > largest) {
                        largest = size;
                        *where = vec_scale(grid->h,
                                           vec(grid->own[0].first + x, y, grid->own[2].first + z));
                    }
                }
            }
    return largest;
}

#include "fluid/direct.h"

#include "base/memory.h"
#include "base/numbers.h"

static int mode_count(const Fourier *fourier) {
    return fourier->kx.count * fourier->kz.count;
}

/* e^(i t) - 1, without cancellation. */
static void set_symbol(Complex *symbol, int lane, int k, int n) {
    symbol->re[lane] = (real)(-2 * square(sin(M_PI * k / n)));
    symbol->im[lane] = 2 * k == n ? 0 : (real)sin(2 * M_PI * k / n);
}

Direct direct_new(const Fourier *fourier, const Domain *domain) {
    const int64_t ny = domain->n[1];
    const int strips = divide_up(mode_count(fourier), LANES);
    const Direct self = {fourier,
                         domain,
                         strips,
                         NEW(Symbols, strips),
                         NEW(Complex, strips * (ny + 2)),
                         NEW(Complex, 4 * ny + 1),
                         NEW(Lanes, 3 * ny),
                         .influence = NEW(WallInfluence, strips)};
    for (int m = 0; m < mode_count(fourier); m++) {
        Symbols *symbols = &self.symbols[m / LANES];
        set_symbol(&symbols->x, m % LANES, fourier->kx.first + m / fourier->kz.count, domain->n[0]);
        set_symbol(&symbols->z, m % LANES, fourier->kz.first + m % fourier->kz.count, domain->n[2]);
    }
    return self;
}

void direct_free(Direct *direct) {
    free(direct->symbols);
    free(direct->pressure);
    free(direct->columns);
    free(direct->work);
    free(direct->influence);
}

/* s a + t b */
KERNEL Complex mix(real s, Complex a, real t, Complex b) {
    return (Complex){s * a.re + t * b.re, s * a.im + t * b.im};
}

/* h times the gradient, along the axis of the symbol. */
KERNEL Complex gradient(Complex symbol, Complex value) {
    return complex_times((Complex){-symbol.re, symbol.im}, value);
}

KERNEL Complex load(const real *restrict from) {
    /* Prefetches the next strip, whose loads come too late for the hardware to see the pattern. */
    __builtin_prefetch(from + (ptrdiff_t)2 * LANES, 1, 2);
    __builtin_prefetch(from + (ptrdiff_t)3 * LANES, 1, 2);
    const Lanes low = lanes_load(from), high = lanes_load(from + LANES);
    return (Complex){lanes_alternate(low, high, 0), lanes_alternate(low, high, 1)};
}

KERNEL void store(real *to, Complex value) {
    lanes_store(to, lanes_interleave(value.re, value.im, 0));
    lanes_store(to + LANES, lanes_interleave(value.re, value.im, 1));
}

/* One vector of modes, for every y. */
typedef struct {
    const Direct *direct;
    ptrdiff_t n, offset;
    double dt;
    Symbols d;
    Lanes k2; /* h^2 times the square of the wave number */
    Complex *u, *w, *v, *phi, *p;
    const Fourier *source;
    Complex turn; /* in a periodic box, the row above the last is 1 + turn times the first */
} Strip;

/* e^(-i kx offset) - 1. The shortest wave must stay real, so it is offset by whole spacings. */
static Complex turn_of(const Direct *direct, int strip) {
    const Fourier *fourier = direct->fourier;
    const int nx = direct->domain->n[0];
    const double spacings = wrap(direct->domain->images.offset / direct->domain->spacing, nx);
    Complex turn = {{0}};
    for (int lane = 0, last = 0;
         lane < min_int(LANES, mode_count(fourier) - strip * LANES) && spacings != 0; lane++) {
        const int k = fourier->kx.first + (strip * LANES + lane) / fourier->kz.count;
        const double angle = 2 * M_PI * k / nx * (2 * k == nx ? round(spacings) : spacings);
        const bool repeats = lane > 0 && k == last;
        turn.re[lane] = repeats ? turn.re[lane - 1] : (real)(-2 * square(sin(angle / 2)));
        turn.im[lane] = repeats ? turn.im[lane - 1] : 2 * k == nx ? 0 : (real)-sin(angle);
        last = k;
    }
    return turn;
}

/* The row below the first, from the last. */
KERNEL Complex row_below(const Strip *s, const Complex *rows) {
    return complex_turned(rows[s->n - 1], complex_conjugate(s->turn));
}

/* Whether the first mode of the strip is the mean over x and z. */
KERNEL bool has_mean(const Strip *s) {
    return s->offset == 0 && s->direct->fourier->kx.first == 0 && s->direct->fourier->kz.first == 0;
}

/* Beside a wall the ghost value is 2 u_b - u, and the rest of the row is scaled by 3/4, which makes
 * it consistent. The wall's value is u_b + dt grad q, with the q given for each wall. */
KERNEL void apply_walls(const Strip *s, const Complex q[2], bool sliding) {
    const Domain *domain = s->direct->domain;

    const real lag = (real)(2 * s->dt / domain->spacing);
    for (int side = 0; side < 2; side++) {
        const ptrdiff_t j = side ? s->n - 1 : 0;
        const Vec wall = domain_wall_velocity(domain, side);
        s->u[j] = mix((real)0.75, s->u[j], lag, gradient(s->d.x, q[side]));
        s->w[j] = mix((real)0.75, s->w[j], lag, gradient(s->d.z, q[side]));
        if (sliding && has_mean(s)) {
            s->u[j].re[0] += (real)(2 * wall.x);
            s->w[j].re[0] += (real)(2 * wall.z);
        }
    }
}

static double inertia_of(const Strip *s) {
    const Domain *domain = s->direct->domain;
    return square(domain->spacing) * domain->density / (domain->viscosity * s->dt);
}

/* (1 - dt nu lap) u* = right side - dt grad p / rho, times h^2 / (dt nu) */
KERNEL void load_right_side(const Strip *s) {
    const Domain *domain = s->direct->domain;
    const Fourier *fourier = s->direct->fourier;
    const real scale = (real)(inertia_of(s) / (2.0 * domain->n[0] * domain->n[2]));
    const real p_scale = (real)(-domain->spacing / domain->viscosity);
    for (ptrdiff_t j = 0; j < s->n; j++) {
        const Complex p = s->p[j], dp_y = mix(1, p, -1, j ? s->p[j - 1] : row_below(s, s->p));
        s->u[j] = mix(scale, load(fourier_modes(fourier, 0, j) + s->offset), p_scale,
                      gradient(s->d.x, p));
        s->v[j] = mix(scale, load(fourier_modes(fourier, 1, j) + s->offset), p_scale, dp_y);
        s->w[j] = mix(scale, load(fourier_modes(fourier, 2, j) + s->offset), p_scale,
                      gradient(s->d.z, p));
    }
}

KERNEL void diffuse(const Strip *s, const Complex q[2], bool sliding) {
    const Domain *domain = s->direct->domain;
    const Lanes shift = s->k2 + (real)inertia_of(s);
    const int n = domain->n[1];
    if (domain->periodic) {
        if (sliding && has_mean(s)) {
            s->u[0].re[0] -= (real)domain->images.speed;
            s->u[n - 1].re[0] += (real)domain->images.speed;
        }
        tridiagonal_solve_periodic(s->u, n, 2, shift, s->turn, s->direct->work);
        tridiagonal_solve_periodic(s->v, n, 1, shift, s->turn, s->direct->work);
    } else {
        apply_walls(s, q, sliding);
        tridiagonal_solve(s->u, n, 2, shift, ENDS_BESIDE_WALL, s->direct->work);
        tridiagonal_solve(s->v + 1, n - 1, 1, shift, ENDS_ON_WALL, s->direct->work);
        s->v[0] = (Complex){{0}};
    }
    s->v[n] = complex_turned(s->v[0], s->turn);
}

/* Sets phi to h (s - div u*). */
KERNEL void find_inflow(const Strip *s) {
    for (ptrdiff_t j = 0; j < s->n; j++)
        s->phi[j] = mix(1, mix(1, s->v[j], -1, s->v[j + 1]), -1,
                        mix(1, complex_times(s->d.x, s->u[j]), 1, complex_times(s->d.z, s->w[j])));
    const real scale = (real)(0.5 / ((double)s->direct->domain->n[0] * s->direct->domain->n[2]));
    for (ptrdiff_t j = 0; s->source && j < s->n; j++)
        s->phi[j] = mix(1, s->phi[j], scale, load(fourier_modes(s->source, 0, j) + s->offset));
}

/* With phi = dt q / h:  dt lap q = div u* - s,  u = u* - dt grad q,  p += rho q - mu dt lap q */
KERNEL void project(const Strip *s) {
    const Domain *domain = s->direct->domain;
    const Fourier *fourier = s->direct->fourier;
    const real viscous = (real)(domain->viscosity / domain->spacing);
    const real to_q = (real)(domain->spacing / s->dt), inertial = to_q * (real)domain->density;
    find_inflow(s);
    for (ptrdiff_t j = 0; j < s->n; j++)
        s->p[j] = mix(1, s->p[j], viscous, s->phi[j]);
    if (domain->periodic)
        tridiagonal_solve_periodic(s->phi, domain->n[1], 1, s->k2, s->turn, s->direct->work);
    else
        tridiagonal_solve(s->phi, domain->n[1], 1, s->k2, ENDS_NO_FLUX, s->direct->work);
    Complex below = domain->periodic ? row_below(s, s->phi) : s->phi[0];
    for (ptrdiff_t j = 0; j < s->n; j++) {
        const Complex phi = s->phi[j];
        store(fourier_modes(fourier, 0, j) + s->offset, mix(1, s->u[j], -1, gradient(s->d.x, phi)));
        store(fourier_modes(fourier, 1, j) + s->offset,
              mix(1, s->v[j], -1, mix(1, phi, -1, below)));
        store(fourier_modes(fourier, 2, j) + s->offset, mix(1, s->w[j], -1, gradient(s->d.z, phi)));
        s->p[j] = mix(1, s->p[j], inertial, phi);
        below = phi;
    }
    for (int side = 0; side < 2; side++) {
        const Complex phi = s->phi[side ? s->n - 1 : 0];
        s->p[s->n + side] = (Complex){to_q * phi.re, to_q * phi.im};
    }
}

/* Replaces `q` by the q beside the walls that a step with it would give. Call after
 * load_right_side. */
static void iterate_wall_q(const Strip *s, Complex q[2]) {
    const real to_q = (real)(s->direct->domain->spacing / s->dt);
    diffuse(s, q, false);
    find_inflow(s);
    tridiagonal_solve(s->phi, (int)s->n, 1, s->k2, ENDS_NO_FLUX, s->direct->work);
    for (int side = 0; side < 2; side++)
        q[side] = mix(to_q, s->phi[side ? s->n - 1 : 0], 0, q[side]);
}

/* Updates the influence if dt has changed. Returns whether any mode of the strip is to be exact. */
static bool find_influence(const Strip *s, WallInfluence *influence) {
    const double limit = square(s->direct->exact_below * s->direct->domain->spacing);
    bool any = false;
    for (int lane = 0; lane < LANES; lane++)
        any |= s->k2[lane] > 0 && s->k2[lane] < limit;
    if (!any || influence->dt == s->dt)
        return any;
    Complex q[2] = {{(Lanes){0} + 1}};
    CLEAR(s->u, 3 * s->n + 1);
    Strip unforced = *s;
    unforced.source = NULL;
    iterate_wall_q(&unforced, q);
    *influence = (WallInfluence){s->dt};
    for (int lane = 0; lane < LANES; lane++)
        if (s->k2[lane] > 0 && s->k2[lane] < limit) {
            influence->even[lane] = 1 / (1 - q[0].re[lane] - q[1].re[lane]);
            influence->odd[lane] = 1 / (1 - q[0].re[lane] + q[1].re[lane]);
        }
    return true;
}

/* Sets the stored q of the walls to this step's, by the influence matrix of Kleiser and Schumann
 * (1980): the new q is linear in the walls' q. */
static void solve_wall_q(const Strip *s, const WallInfluence *influence) {
    Complex *stored = s->p + s->n, q[2] = {stored[0], stored[1]};
    load_right_side(s);
    iterate_wall_q(s, q);
    const Complex low = mix(1, q[0], -1, stored[0]), high = mix(1, q[1], -1, stored[1]);
    const Complex even = complex_times((Complex){influence->even / 2}, mix(1, low, 1, high)),
                  odd = complex_times((Complex){influence->odd / 2}, mix(1, low, -1, high));
    for (int side = 0; side < 2; side++)
        stored[side] = mix(1, stored[side], 1, mix(1, even, side ? -1 : 1, odd));
}

void direct_solve(const Direct *direct, double dt, bool sliding, const Fourier *source,
                  Complex *pressure) {
    const ptrdiff_t n = direct->domain->n[1];
    Complex *columns = direct->columns;
    for (ptrdiff_t i = 0; i < direct->strips; i++) {
        const Symbols d = direct->symbols[i];
        const Strip strip = {direct,
                             n,
                             2 * i * LANES,
                             dt,
                             d,
                             -2 * (d.x.re + d.z.re),
                             columns,
                             columns + n,
                             columns + 2 * n,
                             columns + 3 * n + 1,
                             pressure + i * (n + 2),
                             source,
                             turn_of(direct, (int)i)};
        if (!direct->domain->periodic && find_influence(&strip, &direct->influence[i]))
            solve_wall_q(&strip, &direct->influence[i]);
        load_right_side(&strip);
        diffuse(&strip, strip.p + n, sliding);
        project(&strip);
    }
}

static Complex *pressure_of(const Direct *direct, ptrdiff_t mode, int row) {
    return direct->pressure + mode / LANES * (direct->domain->n[1] + 2) + row;
}

void direct_get_pressure(const Direct *direct, int row, double *modes) {
    for (ptrdiff_t m = 0; m < mode_count(direct->fourier); m++) {
        modes[2 * m] = pressure_of(direct, m, row)->re[m % LANES];
        modes[2 * m + 1] = pressure_of(direct, m, row)->im[m % LANES];
    }
}

void direct_set_pressure(const Direct *direct, int row, const double *modes) {
    for (ptrdiff_t m = 0; m < mode_count(direct->fourier); m++) {
        pressure_of(direct, m, row)->re[m % LANES] = (real)modes[2 * m];
        pressure_of(direct, m, row)->im[m % LANES] = (real)modes[2 * m + 1];
    }
}

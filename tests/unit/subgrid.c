/* The sub-grid slip, against flat sheets on a lattice. */
#include "coupling/subgrid.h"
#include "check.h"
#include "shell.h"

static const Domain DOMAIN = {.spacing = 0.4, .viscosity = 1.2};

/* The weight of a plane of the lattice for a sheet at t planes from it. The sheet's normal lies
 * along one axis, or midway between two. */
static double plane_weight(Kernel kernel, int axes, double t) {
    enum { STEPS = 128 };
    if (axes == 1)
        return kernel_value(kernel, t);
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double x = 4 * (i + 0.5) / STEPS - 2;
        sum += kernel_value(kernel, x) * kernel_value(kernel, t - x) * 4 / STEPS;
    }
    return sum;
}

/* A unit force along a sheet makes the velocity -|s| / 2 at a distance s. This is that, less what
 * spreading, the filter, the lattice's Green's function and interpolation make of it, in the mean
 * over the sheet's place. */
static double lattice_slip(Kernel kernel, int axes, double s) {
    enum { SHIFTS = 16, PLANES = 14, MIDDLE = 4 };
    const double c = kernel_sharpening(kernel_uniform(kernel));
    double velocity = 0;
    for (int place = 0; place < SHIFTS; place++) {
        double from[PLANES], to[PLANES];
        for (int m = 0; m < PLANES; m++) {
            const double t = m - MIDDLE - (place + 0.5) / SHIFTS;
            from[m] = sqrt(axes) * plane_weight(kernel, axes, t);
            to[m] = plane_weight(kernel, axes, t - sqrt(axes) * s);
        }
        for (int i = 0; i < PLANES; i++)
            for (int j = 0; j < PLANES; j++)
                velocity += from[i] * to[j] * (i == j ? c : -abs(i - j) / (2.0 * axes)) / SHIFTS;
    }
    return -s / 2 - velocity;
}

static void slip_is_what_the_grid_misses(void) {
    const double h = DOMAIN.spacing;
    for (Kernel kernel = KERNEL_BSPLINE; kernel < KERNELS; kernel++) {
        const Subgrid subgrid = subgrid_new(kernel, &DOMAIN);
        for (int axes = 1; axes <= 2; axes++)
            for (int k = 0; k < 10; k++) {
                const double s = 0.21 * k,
                             slip = subgrid_slip(&subgrid, s * h, vec_unit(vec(axes - 1, 1, 0)));
                CHECK_NEAR(slip * DOMAIN.viscosity / h, lattice_slip(kernel, axes, s), 1e-3);
            }
    }
}

/* Opposite forces on two sheets at a small gap g slide them at g / mu, none of which the grid sees.
 */
static void slip_has_its_limits(void) {
    const double h = DOMAIN.spacing, gap = 0.001 * h;
    const Vec normals[] = {vec(0, 0, 1), vec_unit(vec(1, -1, 0)), vec_unit(vec(1, 1, 1))};
    for (Kernel kernel = KERNEL_BSPLINE; kernel < KERNELS; kernel++)
        for (int n = 0; n < LENGTH(normals); n++) {
            const Subgrid subgrid = subgrid_new(kernel, &DOMAIN);
            const double own = subgrid_slip(&subgrid, 0, normals[n]);
            CHECK(own > 0);
            Slip near[2];
            kernel_slips(kernel, h / DOMAIN.viscosity, gap / h, 2, near);
            CHECK_NEAR(2 * (own - slip_at(near[1], normals[n])) * DOMAIN.viscosity / gap, 1, 0.005);
            CHECK(subgrid_slip(&subgrid, -h, normals[n]) == own);
            CHECK(subgrid_slip(&subgrid, SUBGRID_REACH * h, normals[n]) == 0);
            CHECK(subgrid_slip(&subgrid, INFINITY, normals[n]) == 0);
        }
}

static void find_own_slip(const Subgrid *subgrid, const Shell *s, Quad *force, Quad *slip) {
    Quad work[ROOM];
    CLEAR(slip, ROOM);
    subgrid_add_self_slip(subgrid, &(LocalCell){.mesh = s->mesh, .force = force, .slip = slip},
                          work);
}

/* A uniform pressure adds nothing to the slip of a force along the sheet. */
static void own_slip_is_along_the_membrane(void) {
    const Subgrid subgrid = subgrid_new(KERNEL_BSPLINE, &DOMAIN);
    Shell *s = shell_new((Cell){KIND_RBC}, 301, 0.1);
    Quad force[ROOM] = {{0}}, slip[ROOM];
    Vec along[ROOM];
    for (int i = 0; i < s->count; i++) {
        const Vec normal = quad_vec(s->normal[i]);
        along[i] = vec_cross(normal, wave(s->position[i], 1));
        force[i] = s->point[i][3] * quad_of(vec_step(along[i], 3, normal), 0);
    }
    find_own_slip(&subgrid, s, force, slip);
    for (int i = 0; i < s->count; i++)
        CHECK_BELOW(
            vec_distance(quad_vec(slip[i]),
                         vec_scale(subgrid_slip(&subgrid, 0, quad_vec(s->normal[i])), along[i])),
            BY_PRECISION(1e-6, 1e-14));
    shell_free(s);
}

static void own_slip_only_takes_energy(void) {
    const Subgrid subgrid = subgrid_new(KERNEL_BSPLINE, &DOMAIN);
    Shell *s = shell_new((Cell){KIND_RBC}, 301, 0.1);
    Quad force[2][ROOM] = {{{0}}}, slip[2][ROOM];
    shell_noise(s, 1, force[0]);
    for (int i = 0; i < s->count; i++)
        force[1][i] = quad_of(vec_scale(sin(i * i), quad_vec(s->normal[i])), 0);
    for (int k = 0; k < 2; k++) {
        find_own_slip(&subgrid, s, force[k], slip[k]);
        CHECK(shell_dot(s, force[k], slip[k]) > 1);
    }
    CHECK_NEAR(shell_dot(s, force[0], slip[1]), shell_dot(s, force[1], slip[0]),
               BY_PRECISION(1e-5, 1e-12));
    shell_free(s);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"slip_is_what_the_grid_misses", slip_is_what_the_grid_misses},
                                 {"slip_has_its_limits", slip_has_its_limits},
                                 {"own_slip_is_along_the_membrane", own_slip_is_along_the_membrane},
                                 {"own_slip_only_takes_energy", own_slip_only_takes_energy}};
    return check_main(cases, LENGTH(cases), argc, argv);
}

/* The discrete delta functions. None reaches beyond two grid spacings. */
#pragma once

#include "base/vec.h"

/* The composite one is the cubic B-spline along a component's own axis, and the quadratic one along
 * the others, so the interpolated velocity has no divergence (Gruninger and Griffith). The sharp
 * one is the cubic B-spline, with the filter below even where the sub-grid terms are off. */
typedef enum {
    KERNEL_BSPLINE,
    KERNEL_ROMA,
    KERNEL_COSINE,
    KERNEL_COMPOSITE,
    KERNEL_SHARP,
    KERNELS
} Kernel;

/* The kernel that has, along every axis, what this one has along a component's own. The
 * corrections need such a one. */
static inline Kernel kernel_uniform(Kernel kernel) {
    return kernel == KERNEL_COMPOSITE ? KERNEL_BSPLINE : kernel;
}

/* At a distance in grid spacings, across a component's axis. Along it, kernel_uniform has the
 * value. */
double kernel_value(Kernel kernel, double r);

/* The c of fluid/sharpen.h that makes up for its width. */
double kernel_sharpening(Kernel kernel);

/* With that filter, a sheet with a force f along it still moves faster than the interpolated
 * velocity, by lambda h f / mu. That lambda is least where its normal n lies along an axis:
 *     lambda = aligned + tilted (1 - nx^4 - ny^4 - nz^4). */
typedef struct {
    double aligned, tilted;
} Slip;

/* Times a scale, such as h / mu: on the sheet, and at so many more distances from it, which are
 * `apart` spacings apart. */
void kernel_slips(Kernel kernel, double scale, double apart, int count, Slip *slips);

static inline double slip_at(Slip slip, Vec normal) {
    const Vec squares = vec(normal.x * normal.x, normal.y * normal.y, normal.z * normal.z);
    return slip.aligned + slip.tilted * (1 - vec_dot(squares, squares));
}

/* The Fourier transform, at a wave number times the spacing. */
double kernel_transform(Kernel kernel, double kh);

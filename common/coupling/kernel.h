/* The discrete delta functions. None reaches beyond two grid spacings. */
#pragma once

typedef enum { KERNEL_BSPLINE, KERNEL_ROMA, KERNEL_COSINE, KERNELS } Kernel;

/* At a distance in grid spacings. */
double kernel_value(Kernel kernel, double r);

/* Seen from a distance, a sheet that holds the fluid still acts as a wall this many spacings
 * nearer. */
double kernel_wall_offset(Kernel kernel);

/* The Fourier transform, at a wave number times the spacing. */
double kernel_transform(Kernel kernel, double kh);

/* The discrete delta functions. None reaches beyond two grid spacings. */
#pragma once

typedef enum { KERNEL_BSPLINE, KERNEL_ROMA, KERNEL_COSINE, KERNELS } Kernel;

/* At a distance in grid spacings. */
double kernel_value(Kernel kernel, double r);

/* The Fourier transform, at a wave number times the spacing. */
double kernel_transform(Kernel kernel, double kh);

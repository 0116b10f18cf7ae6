/* Quadrature weights on the unit sphere, from the kernel r (Fuselier et al. 2014). */
#pragma once

/* One weight for each site of the spiral; they sum to 4 pi. The caller frees the result. */
double *quadrature_weights(int count);

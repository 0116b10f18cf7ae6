/* Local RBF operators at the midpoints of the edges of a spiral's triangles.
 *
 * Each takes the nearest sites, in the stereographic plane about the midpoint, with the kernel r^5
 * and cubics. Axis 1 of that plane lies along the edge. There are three midpoints for each site, so
 * they detect every wave of the sites; at the centres of the triangles, one wave would show no
 * curvature. */
#pragma once

/* With 625 sites, these get the energies of stretching and bending to 0.3% and 1.1% up to the
 * fourth spherical harmonic. Wider stencils are no better. */
enum { STENCIL_WIDTH = 16, STENCIL_TERMS = 5 };

typedef struct {
    int count;      /* of edges */
    int *site;      /* [edge][STENCIL_WIDTH], the nearest first */
    double *weight; /* [edge][STENCIL_WIDTH][term], for the derivatives 1, 2, 11, 12 and 22 */
} Stencils;

/* For a spiral of this many sites. stencils_new only allocates; stencils_build also computes. */
Stencils stencils_new(int sites);
Stencils stencils_build(int sites);
void stencils_free(Stencils *stencils);

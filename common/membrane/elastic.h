/* A membrane's discrete elastic energy, and its exact gradient. With the law W(E, G; T, J), it is
 *
 *     at the midpoints of edges:   a0 [W(E, G_m; T, J) + b (1 - J)^3 / J + 2 kappa (H - H')^2 J]
 *     at the sites:                A0 W(0, G - G_m; A / A0)
 *
 * where a0 and A0 are their shares of the stress-free area, and A a site's share of the flat
 * triangles. Three constraints of area for each site would lock, so the midpoints get only G_m of a
 * large G, and the sites the rest. Area can then be lost between the sites; the term in b, which
 * counts only where J < 1 and vanishes with G - G_m, keeps a sharp fold from collapsing so. */
#pragma once

#include "membrane/rest_shape.h"
#include "models/law.h"

typedef struct {
    int law;
    double shear, midpoint_bulk, site_bulk, barrier, bending;
} Moduli;

Moduli elastic_moduli(const Cell *cell);

KERNEL Response elastic_at_midpoints(const Moduli *moduli, Lanes trace, Lanes dilation) {
    Response law =
        law_with_moduli(moduli->law, moduli->shear, moduli->midpoint_bulk, trace, dilation);
    const Lanes lost = lanes_positive(1 - dilation), over = 1 / dilation;
    const Lanes scaled = (real)moduli->barrier * lost * over;
    law.energy += scaled * lost * lost;
    law.tension -= scaled * lost * (2 + over);
    law.tension_by_dilation += 2 * scaled * (1 + over * (1 + over));
    return law;
}

KERNEL Response elastic_at_sites(const Moduli *moduli, Lanes dilation) {
    return law_with_moduli(moduli->law, 0, moduli->site_bulk, 2 * dilation, dilation);
}

typedef struct {
    double energy; /* at the midpoints */
    double bulge;  /* the volume between the flat triangles and the surface */
} ElasticSums;

/* Adds the force of the midpoints' energy, and that of a pressure within on the bulge. */
ElasticSums elastic_add_forces(const RestShape *rest, const Moduli *moduli, const Quad *points,
                               double pressure, Quad *forces);

/* Adds the force of a tension at each site, which is the scalar of its point, on its area; and that
 * of a tension for each length along each edge, unless those are null. */
void elastic_add_tensions(const Rings *rings, const Quad *points, const double *along_edges,
                          Quad *forces);

/* The larger principal tension of the midpoints' energy, as its mean around each site. */
void elastic_principal_tensions(const RestShape *rest, const Moduli *moduli, const Quad *points,
                                double *tensions);

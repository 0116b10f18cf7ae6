/* A membrane's discrete elastic energy, and its exact gradient. With the law W(E, G; T, J), it is
 *
 *     at the midpoints of edges:   a0 [W(E, G_m; T, J) + b (1 - J)^3 / J + 2 kappa (H - H')^2 J]
 *     at the sites:                A0 W(0, G - G_m; A / A0) + sigma (A - A0)
 *
 * where sigma is any cortical tension, a0 and A0 are the stress-free areas of a midpoint and a
 * site, and A is a third of the area of the site's flat triangles. Three area constraints per site
 * would lock the membrane, so the midpoints get only G_m of a large G, and the sites the rest. Area
 * can then be lost between the sites; the term in b, which counts only where J < 1 and vanishes
 * with G - G_m, keeps a sharp fold from collapsing in that way. */
#pragma once

#include "membrane/rest_shape.h"
#include "models/law.h"

typedef struct {
    int law;
    double shear, midpoint_bulk, site_bulk, barrier, bending, cortex;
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
    Response law = law_with_moduli(moduli->law, 0, moduli->site_bulk, 2 * dilation, dilation);
    law.energy += (real)moduli->cortex * (dilation - 1);
    law.tension += (real)moduli->cortex;
    return law;
}

typedef struct {
    double energy; /* at the midpoints */
    double bulge;  /* the volume between the flat triangles and the surface */
} ElasticSums;

/* Adds the force of the midpoints' energy, and that of the internal `pressure` on the bulge. */
ElasticSums elastic_add_forces(const RestShape *rest, const Moduli *moduli, const Quad *points,
                               double pressure, Quad *forces);

/* Adds the force of each site's isotropic tension, which is the scalar of its point, and that of
 * each edge's tension per unit length, unless `along_edges` is null. */
void elastic_add_tensions(const Rings *rings, const Quad *points, const double *along_edges,
                          Quad *forces);

/* Sets each site's larger principal tension from the midpoints' energy, averaged over its edges. */
void elastic_principal_tensions(const RestShape *rest, const Moduli *moduli, const Quad *points,
                                double *tensions);

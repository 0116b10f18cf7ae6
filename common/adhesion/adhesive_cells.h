/* A rank's cells that have receptors, and the surfaces that each faces in the present cycle. */
#pragma once

#include "adhesion/site_halo.h"
#include "gaps/wall_map.h"
#include "membrane/surface_point.h"

enum { NO_SLOT = -1 };

/* What lies before a data site. */
typedef struct {
    bool sees_wall;
    int slot;   /* of the nearest site of a bound platelet, or NO_SLOT */
    int injury; /* that holds that platelet */
} BindingTargets;

typedef struct {
    LocalCell *local;
    const SurfacePoint *receptor_points;
    int index, first_site, first_receptor; /* in the state's rows */
    bool is_near;                          /* some site faces something */
} AdhesiveCell;

/* What goes back to a site of another cell in a step. */
typedef struct {
    Vec force;
    double formed;
} Reaction;

typedef struct {
    const Cells *cells;
    State *state;
    const WallMap *map;
    double reach; /* of the longest bond, with a margin */
    int count;
    AdhesiveCell *all;
    int *of_local;           /* the binder that each is, if it is one */
    BindingTargets *targets; /* for each of their sites */
    int *slot;               /* for each receptor: of its partner's site, if it has one */

    /* A slot for each site of another cell that any of them needs. */
    SiteHalo halo;
    SiteName *names;
    Vec *position;
    bool *passes; /* its cell is on its way through an opening */
    Reaction *reaction;
} Adhesion;

/* The gap within which any receptor may come to bind before the next refresh. The map must reach as
 * far. */
double adhesion_reach(const Problem *problem);

Adhesion adhesion_new(const Cells *cells, State *state, const WallMap *map);
void adhesion_free(Adhesion *adhesion);

/* All ranks call these together. */

/* After a refresh. At the start of a cycle it also decides which cells count as bound. */
void adhesion_refresh(Adhesion *adhesion, bool starts_cycle);

/* The first finds where the sites in the slots are, and the second gives them their reactions. */
void adhesion_fetch_partners(const Adhesion *adhesion);
void adhesion_return_reactions(const Adhesion *adhesion);

/* The length of a slack bond of a cell, to the wall or to a data site of another. Such a site
 * stands for its disc. */
double adhesive_cell_reach(const AdhesiveCell *adhesive, const Injury *injury, bool to_wall);

/* The longest step at which bonds break and form where they should, in this shear. */
double adhesion_longest_step(const Problem *problem, double shear_rate);

static inline Vec adhesive_cell_receptor(const AdhesiveCell *adhesive, int receptor) {
    return surface_point_value(adhesive->local->position, adhesive->receptor_points[receptor]);
}

/* From a point to the site in a slot. */
static inline Vec adhesion_to_slot(const Adhesion *adhesion, Vec point, int slot) {
    return domain_shortest(&adhesion->cells->problem->domain,
                           vec_sub(adhesion->position[slot], point));
}

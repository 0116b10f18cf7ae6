/* The local cells that have receptors, and the surfaces that each may bind to in this cycle. */
#pragma once

#include "adhesion/site_halo.h"
#include "gaps/wall_map.h"
#include "membrane/surface_point.h"

enum { NO_SLOT = -1 };

/* What the receptors at a data site may bind to. */
typedef struct {
    bool sees_wall;
    int slot;   /* of the nearest site of a platelet that can be bound, or NO_SLOT */
    int injury; /* that holds that platelet; FIRM_BOND if none does */
} BindingTargets;

typedef struct {
    LocalCell *local;
    const SurfacePoint *receptor_points;
    int index, first_site, first_receptor; /* in the state's rows */
    int firm_receptors; /* how many of its last receptors are for the firm bond */
    bool is_near;       /* some site has a binding target */
} AdhesiveCell;

/* What a step needs to know of the cell that has a site. */
typedef struct {
    double activation;
    bool passes; /* through an opening */
} Partner;

/* What a step returns to a site of another cell: its bonds' force, and how many of them formed. */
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
    int *of_local;           /* for each local cell: its index in `all`, if it is adhesive */
    BindingTargets *targets; /* for each site of the adhesive cells */
    int *slot;               /* for each receptor: the slot of its partner's site, if any */

    /* Each site of another cell that a local receptor needs has one slot in these arrays. */
    SiteHalo halo;
    SiteId *names;
    Vec *position;
    Partner *partners;
    Reaction *reaction;
} Adhesion;

/* In µm: the gap within which a receptor may come to bind before the next refresh. The WallMap must
 * reach as far. */
double adhesion_reach(const Problem *problem);

Adhesion adhesion_new(const Cells *cells, State *state, const WallMap *map);
void adhesion_free(Adhesion *adhesion);

/* The next three functions are collective over all ranks. */

/* Call after a refresh. At the start of a cycle it also decides which cells count as bound. */
void adhesion_refresh(Adhesion *adhesion, bool starts_cycle);

/* adhesion_fetch_partners updates each slot's `position` and `partners`, and clears its `reaction`.
 * adhesion_return_reactions adds each slot's reaction to the cell that owns the site. */
void adhesion_fetch_partners(const Adhesion *adhesion);
void adhesion_return_reactions(const Adhesion *adhesion);

/* The rest length l0 of a cell's bond, to the wall or to a data site of another cell. Such a site
 * stands for its disc, whose radius adds to the length in quadrature. */
double adhesive_cell_reach(const AdhesiveCell *adhesive, const Injury *injury, bool to_wall);

/* The longest step that resolves the forming and breaking of bonds at this shear rate. */
double adhesion_longest_step(const Problem *problem, double shear_rate);

static inline Vec adhesive_cell_receptor(const AdhesiveCell *adhesive, int receptor) {
    return surface_point_value(adhesive->local->position, adhesive->receptor_points[receptor]);
}

/* The shortest vector, over periodic images, from a point to the site in a slot. */
static inline Vec adhesion_to_slot(const Adhesion *adhesion, Vec point, int slot) {
    return domain_shortest(&adhesion->cells->problem->domain,
                           vec_sub(adhesion->position[slot], point));
}

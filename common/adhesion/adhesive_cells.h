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
} Facing;

typedef struct {
    Member *member;
    const Spot *spots;
    int index, first_site, first_receptor; /* in the state's rows */
    bool is_near;                          /* some site faces something */
} Binder;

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
    Binder *all;
    int *of_member; /* the binder that each is, if it is one */
    Facing *facing; /* for each of their sites */
    int *slot;      /* for each receptor: of its partner's site, if it has one */

    /* A slot for each site of another cell that any of them needs. */
    SiteHalo halo;
    SiteName *names;
    Vec *position;
    bool *passes; /* its cell is on its way through an opening */
    Reaction *reaction;
} Binders;

/* The gap within which any receptor may come to bind before the next refresh. The map must reach as
 * far. */
double binders_reach(const Problem *problem);

Binders binders_new(const Cells *cells, State *state, const WallMap *map);
void binders_free(Binders *binders);

/* All ranks call these together. */

/* After a refresh. At the start of a cycle it also decides which cells count as bound. */
void binders_look_around(Binders *binders, bool starts_cycle);

/* The first finds where the sites in the slots are, and the second gives them their reactions. */
void binders_fetch(const Binders *binders);
void binders_return(const Binders *binders);

/* The length of a slack bond of a cell, to the wall or to a data site of another. Such a site
 * stands for its disc. */
double binder_reach(const Binder *binder, const Injury *injury, bool to_wall);

/* The longest step at which bonds break and form where they should, in this shear. */
double binders_longest_step(const Problem *problem, double shear_rate);

static inline Vec binder_receptor(const Binder *binder, int receptor) {
    return spot_blend(binder->member->position, binder->spots[receptor]);
}

/* From a point to the site in a slot. */
static inline Vec binders_to_slot(const Binders *binders, Vec point, int slot) {
    return domain_shortest(&binders->cells->problem->domain,
                           vec_sub(binders->position[slot], point));
}

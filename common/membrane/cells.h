/* The cells that one rank owns. They are dealt out once, by cost, wherever they then drift. */
#pragma once

#include "guards/ironing.h"
#include "membrane/measure.h"

typedef struct {
    const Scene *scene;
    int *owner; /* of each of the scene's cells */
    int count, site_count;
    Member *members;
    Vec *position, *velocity, *base; /* of all own sites, which the members point into */
    Batches batches;
    Iron *irons;    /* for each batch */
    int64_t ironed; /* how often any cell has been */

    /* From the last refresh. */
    Measure *measures; /* for each of the members */
    bool *strained, *kinked;
    SiteMeasure *sites; /* for each own site */
} Cells;

Cells cells_new(const Scene *scene, OperatorCache *cache, bool dense);
void cells_free(Cells *cells);

static inline int cells_first_site(const Cells *cells, const Member *member) {
    return (int)(member->position - cells->position);
}

/* Makes the positions the base. */
void cells_renew_base(Cells *cells);

/* Takes the faithful derivatives and the measures of the base. */
void cells_refresh(Cells *cells);

/* Lets the finest strain relax for a time: one for the strained cells, and one for the others. */
void cells_relax(Cells *cells, double elapsed, double strained_elapsed);

/* Holds the kinked cells within their limits. */
void cells_iron(Cells *cells);

/* Moves each membrane along its normal by (V0 - V) / A, or only those that cannot wait for the next
 * refresh: the kinked ones, and those that are thin for the grid. */
void cells_restore_volume(Cells *cells, bool only_urgent);

/* Collects one of the arrays of own sites into the root's array of all sites. */
void cells_gather(const Cells *cells, const Vec *own, Vec *all);

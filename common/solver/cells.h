/* The cells that one rank owns. They are dealt out once, by cost, wherever they then drift. */
#pragma once

#include "membrane/measure.h"

typedef struct {
    const Scene *scene;
    int *owner; /* of each of the scene's cells */
    int count, site_count;
    Member *members;
    Vec *position, *velocity, *base; /* of all own sites, which the members point into */
    Batches batches;

    /* From the last refresh. */
    Measure *measures; /* for each of the members */
    bool *strained;
    SiteMeasure *sites; /* for each own site */
} Cells;

Cells cells_new(const Scene *scene, Store *store, bool dense);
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

/* Moves each membrane, or each that is thin for the grid, along its normal by (V0 - V) / A. */
void cells_restore_volume(Cells *cells, bool only_thin);

/* Collects one of the arrays of own sites into the root's array of all sites. */
void cells_gather(const Cells *cells, const Vec *own, Vec *all);

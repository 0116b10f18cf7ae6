/* A halo of the data sites, of any cells on any ranks, that this rank needs in each step of a
 * cycle. All functions but site_halo_free are collective over all ranks. */
#pragma once

#include "membrane/cells.h"

typedef struct {
    int cell, site; /* the cell's number in the problem, and the site's index in the cell */
} SiteId;

typedef struct {
    int count;
    int *place; /* each name's index once they are sorted by owner */
    int *outgoing, *incoming;
    int64_t asked_count;
    SiteId *asked;       /* the sites requested of this rank; `cell` is a local index */
    char *mine, *theirs; /* buffers: a value for each name, and for each of `asked` */
} SiteHalo;

/* `size` is that of the largest value to be exchanged, in bytes. */
SiteHalo site_halo_new(const Cells *cells, const SiteId *names, int count, size_t size);
void site_halo_free(SiteHalo *halo);

/* Receives a value for each name. The caller first puts the values for `asked` in `theirs`. */
void site_halo_answer(const SiteHalo *halo, void *values, size_t size);

/* Like site_halo_answer, but takes the values from `local_values`, a vector for each local site. */
void site_halo_fetch(const SiteHalo *halo, const Cells *cells, const Vec *local_values,
                     Vec *values);

/* Sends a value for each name to its owner. Returns a value for each of `asked`, valid until the
 * halo is next used. */
const void *site_halo_return(const SiteHalo *halo, const void *values, size_t size);

/* What surfaces within a few spacings do to each other: contact, and the sub-grid slip. Membranes,
 * rigid cells and walls are all treated alike. All ranks call these together. */
#pragma once

#include "coupling/method.h"
#include "coupling/subgrid.h"
#include "forces/contact.h"
#include "forces/wall_points.h"
#include "gaps/facing.h"
#include "gaps/wall_map.h"

/* A site near the rigid wall tells the rank of the nearest point what slip it makes there, and gets
 * that point's load in return. */
typedef struct {
    int rank, point;
    int member, site;
    double slip; /* lambda h / mu, at their gap */
    Vec value;
} WallCall;

/* An own site that has passed into another surface, if the gap is negative. */
typedef struct {
    double gap;
    int site;
} Overlap;

typedef struct {
    const Method *method;
    const Subgrid *subgrid; /* null if it is off */
    WallPoints *wall;
    State *state;
    double reach;
    Contact contact;
    WallMap map;
    NearbyCells nearby;
    FacingList facings;
    WallCall *calls;
    int64_t call_count, call_capacity;

    /* From the last near_field_apply: for each own site, and for each own cell. */
    double *next_pressure;
    double *energy, *mobility;
    bool *touches;
    Overlap deepest;
    Touch *nearest; /* work space */
} NearField;

/* It is null if the method has neither. */
NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state);
void near_field_close(NearField *near);

/* Finds what is near what. The cells have the sheets of the refresh. */
void near_field_refresh(NearField *near, const Cells *cells);

/* The cells have their present sheets and forces. It adds to their slips and to the wall's, and
 * then adds contact. The state is left as it is until the pressures are kept. */
void near_field_apply(NearField *near, double dt);
void near_field_keep_pressures(const NearField *near);

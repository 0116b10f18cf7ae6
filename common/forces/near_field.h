/* What surfaces within a few spacings do to each other: the film between them slides by the slip of
 * coupling/subgrid.h and drains by forces/film.h, and they may touch. Membranes, rigid cells and
 * walls are all treated alike. All ranks call these together. */
#pragma once

#include "coupling/method.h"
#include "coupling/subgrid.h"
#include "coupling/wall_points.h"
#include "forces/contact.h"
#include "forces/film.h"
#include "gaps/near_sites.h"
#include "gaps/wall_map.h"

/* A site near the immersed wall tells the rank of the nearest point what slip it makes there, and
 * gets that point's load and velocity in return. */
typedef struct {
    int rank, point;
    int local, site;
    double slip; /* lambda h / mu, at their gap */
    Vec value, velocity;
} WallQuery;

typedef struct {
    const Subgrid *subgrid; /* null if it is off */
    WallPoints *wall;
    State *state;
    const Domain *driven; /* with the present speeds of the box's walls */
    double reach;
    WallMap map;
    NearbyCells nearby;
    NearSiteList near_sites;
    Contact contact;
    Film *film;
    WallQuery *queries;
    int64_t query_count, query_capacity;

    /* From the last near_field_apply. */
    Proximity *proximities[PROXIMITIES]; /* for each own site */
    double *film_pressure;
    double *energy;   /* of each own cell's contact */
    bool *is_pressed; /* by the contact guard */
    Overlap deepest;
} NearField;

/* It is null if the scene and the method need none of it. */
NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state, const Domain *driven);
void near_field_close(NearField *near);

/* Finds what is near what. The cells have the sheets of the refresh. */
void near_field_refresh(NearField *near, const Cells *cells);

/* The cells have their present sheets and forces. It adds to their slips and to the wall's, and
 * then adds the pressures of the films and of contact. The state is left as it is until they are
 * kept. */
void near_field_apply(NearField *near);
void near_field_keep_pressures(const NearField *near);

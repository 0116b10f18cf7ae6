/* The interactions of surfaces within a few spacings: the film between them slides by the slip of
 * coupling/subgrid.h and drains by forces/film.h, and they may come into contact. Membranes, rigid
 * cells and walls are all treated alike. Collective over all ranks. */
#pragma once

#include "coupling/method.h"
#include "coupling/subgrid.h"
#include "coupling/wall_points.h"
#include "forces/contact.h"
#include "forces/film.h"
#include "gaps/near_sites.h"
#include "gaps/wall_map.h"

/* A site near the immersed wall sends the slip that it causes, in `value`, to the rank that owns
 * the nearest wall point. The reply has that point's tangential load in `value`, and its
 * velocity. */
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
    Proximity *proximities[PROXIMITIES]; /* for each local site */
    double *film_pressure;
    double *energy;   /* of each local cell's contact */
    bool *is_pressed; /* for each local cell: whether the contact guard acts on it */
    Overlap deepest;
} NearField;

/* Returns null if the scene and the method need no near field. */
NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state, const Domain *driven);
void near_field_close(NearField *near);

/* The neighbour search. The cells must have the meshes of the refresh. */
void near_field_refresh(NearField *near, const Cells *cells);

/* Adds to the slips of the cells and of the wall, and then adds the forces of films and contact.
 * The cells must have their current meshes and forces. The state is unchanged until
 * near_field_store_pressures stores the films' new pressures. */
void near_field_apply(NearField *near);
void near_field_store_pressures(const NearField *near);

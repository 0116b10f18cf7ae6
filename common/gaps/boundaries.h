/* Distances to everything that confines the cells: the immersed wall and the walls of the box. A
 * distance is negative behind a wall. */
#pragma once

#include "scene/problem.h"

/* Two wall points lie across an edge if the cosine between their normals is below this. */
#define WALL_SMOOTH 0.8

typedef struct {
    const Domain *domain;
    const Wall *wall;
    Nearest tree;
    int *points;                      /* the wall's index of each point in `tree` */
    int *found;                       /* room for the result of a search */
    struct WallCurvature *curvatures; /* one per wall point, computed on first use */

    /* The openings that cells may pass through. The vessel is taken to continue straight beyond
     * opening k for room[k] µm. */
    const Opening *openings;
    int opening_count;
    double *room;
} Boundaries;

/* Cells may pass through the openings, except that boundaries_closed counts their end walls. */
Boundaries boundaries_new(const Problem *problem);
Boundaries boundaries_closed(const Problem *problem);
void boundaries_free(Boundaries *boundaries);

double boundaries_distance(const Boundaries *boundaries, Vec point);

/* The distance to the immersed wall alone. */
double boundaries_wall_distance(const Boundaries *boundaries, Vec point);

/* The height above which there is no immersed wall. */
double boundaries_top(const Boundaries *boundaries);

/* The three stages of boundaries_wall_distance. boundaries_within_openings projects a point that
 * lies beyond an opening back onto it. boundaries_nearest returns the nearest wall point, or -1 if
 * none is within `distance`. boundaries_from_point returns the distance and sets the normal at the
 * offset `apart` from a wall point, which stands for a small disc, curved to fit the normals around
 * it. */
Vec boundaries_within_openings(const Boundaries *boundaries, Vec point);
int boundaries_nearest(const Boundaries *boundaries, Vec point, double distance);
double boundaries_from_point(const Boundaries *boundaries, int point, Vec apart, Vec *normal);

/* A smooth function that is zero on the wall and positive in the blood, also beside any edge.
 * `point` is the nearest wall point. */
double boundaries_mean_height(const Boundaries *boundaries, int point, Vec apart);

/* Whether the wall has an edge beside `point`; and whether it has a concave edge between `point`
 * and `other`, which lies at the offset `way` from it. */
bool boundaries_is_at_edge(const Boundaries *boundaries, int point);
bool wall_is_concave_between(const Wall *wall, int point, int other, Vec way);

/* A lower bound on the distance from a point to the boundaries. Start with it zeroed. */
typedef struct {
    Vec point;
    double distance;
} Clearance;

/* Returns whether `point` is within `range` of a wall; if so, `clearance` has its distance and
 * `away` is the wall's normal. Call it for consecutive sites of a spiral: one that is far from the
 * walls spares the search for the next few. */
bool boundaries_next_is_near(const Boundaries *boundaries, Clearance *clearance, Vec point,
                             double range, Vec *away);

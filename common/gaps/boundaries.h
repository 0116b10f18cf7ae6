/* Distances to all that confines the cells: the immersed wall, and the box's own walls. They are
 * negative behind a wall. */
#pragma once

#include "scene/problem.h"

/* Two points of the wall lie across an edge, if the cosine between their normals is below this. */
#define WALL_SMOOTH 0.8

typedef struct {
    const Domain *domain;
    const Wall *wall;
    Nearest tree;
    int *points;                      /* of the wall, for each of the tree's */
    struct WallCurvature *curvatures; /* for each of the wall's, once it has been asked for */

    /* Those that cells may pass through. Beyond each, the vessel goes on straight for its `room`.
     */
    const Opening *openings;
    int opening_count;
    double *room;
} Boundaries;

/* The second has the openings shut. */
Boundaries boundaries_new(const Problem *problem);
Boundaries boundaries_closed(const Problem *problem);
void boundaries_free(Boundaries *boundaries);

double boundaries_distance(const Boundaries *boundaries, Vec point);

/* The distance to the immersed wall alone. */
double boundaries_wall_distance(const Boundaries *boundaries, Vec point);

/* The height above which there is no immersed wall. */
double boundaries_top(const Boundaries *boundaries);

/* The distance to it is these three in turn. A point beyond an opening is as far from the wall as
 * its foot just within. The wall's nearest point is -1 if none is within the distance. Each stands
 * for a small disc, which curves as the normals around it turn; the last gives the normal there. */
Vec boundaries_within_openings(const Boundaries *boundaries, Vec point);
int boundaries_nearest(const Boundaries *boundaries, Vec point, double distance);
double boundaries_from_point(const Boundaries *boundaries, int point, Vec apart, Vec *normal);

/* Whether the wall has an edge beside a point; and whether it has a hollow one on the way to
 * another. */
bool boundaries_is_at_edge(const Boundaries *boundaries, int point);
bool wall_is_hollow_between(const Wall *wall, int point, int other, Vec way);

/* A lower bound on the distance from a point to the boundaries. Start with it zeroed. */
typedef struct {
    Vec point;
    double distance;
} Clearance;

/* For points in turn along a spiral, where one that is far from the walls clears the next few.
 * If this one is within range, the clearance is its distance, and `away` is the wall's normal. */
bool boundaries_next_is_near(const Boundaries *boundaries, Clearance *clearance, Vec point,
                             double range, Vec *away);

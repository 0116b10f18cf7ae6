/* Takes each point to the one rank whose column holds it, and brings results back. */
#pragma once

#include "coupling/transfer.h"
#include "parallel/ranks.h"

typedef struct {
    Markers *blocks;
    int count;
    int64_t capacity;
    int open, filled; /* the block that single points are joining, and how many it has */
} Packet;

/* Where a point went. */
typedef struct {
    int rank, slot;
} Address;

typedef struct {
    const Grid *grid;
    Kernel kernel;
    int *owner[3]; /* for each grid index along x and z, its part of the rank's number */
    Packet *out, *in;
    Message *sends, *receives;
    Address *addresses; /* for the points of the two functions below, in order */
    int64_t address_count, address_capacity;
    real *edge[3]; /* along x and z, where each part of the grid begins, and the last one ends */
} Route;

Route route_new(const Grid *grid, Kernel kernel);
void route_free(Route *route);

void route_clear(Route *route);

/* A block of points at origin + offset, in µm, anywhere in the periodic space. */
void route_add_block(Route *route, Vec origin, const real offset[3][BLOCK],
                     const real force[3][BLOCK]);

/* So many points at origin + offset, in arrays that are padded to whole blocks of LANES. */
void route_add_quads(Route *route, Vec origin, const Quad *offsets, const Quad *forces, int count);

/* The forces may be null. */
void route_add_points(Route *route, const Vec *positions, const Vec *forces, int count);

/* All ranks call these together. */
void route_spread(Route *route, VectorField force);

/* For points that were added by route_add_points and have been sent: spreads new forces from them,
 * each an area times a load. */
void route_spread_again(Route *route, const double *areas, const Vec *loads, VectorField force);

/* Sending may come long before, when the ranks have to wait for each other anyway. */
void route_send(Route *route);
void route_interpolate(const Route *route, VectorField velocity);

/* The interpolated values of `count` points, from the `first` that was added. */
void route_collect(const Route *route, int64_t first, int count, Vec *values);

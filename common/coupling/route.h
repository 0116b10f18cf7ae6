/* Sends each point to the one rank whose column holds it, and brings the results back. */
#pragma once

#include "coupling/transfer.h"
#include "parallel/ranks.h"

typedef struct {
    Markers *blocks;
    int count;
    int64_t capacity;
    int open, filled; /* the partly filled block, and its number of points */
} Packet;

/* Where a point went. */
typedef struct {
    int rank, slot;
    int layer; /* the periods in y from the box to the point, between offset images */
} Address;

typedef struct {
    const Grid *grid;
    Kernel kernel;
    int *owner[3]; /* for each grid index along x and z, its term of the owner's rank number */
    Packet *out, *in;
    Message *sends, *receives;
    Address *addresses; /* of the points of route_add_quads and route_add_points, in order */
    int64_t address_count, address_capacity;
    real *edge[3]; /* along x and z, where each part of the grid begins, and the last one ends */
} Route;

Route route_new(const Grid *grid, Kernel kernel);
void route_free(Route *route);

void route_clear(Route *route);

/* A block of points at origin + offset, in µm, anywhere in the periodic space. */
void route_add_block(Route *route, Vec origin, const real offset[3][BLOCK],
                     const real force[3][BLOCK]);

/* Points at origin + offset. The arrays must be padded to a multiple of LANES. */
void route_add_quads(Route *route, Vec origin, const Quad *offsets, const Quad *forces, int count);

/* The forces may be null. */
void route_add_points(Route *route, const Vec *positions, const Vec *forces, int count);

/* Collective over all ranks, as are the next three functions. */
void route_spread(Route *route, VectorField force);

/* Spreads new forces, each an area times a load, from points that were added by route_add_points
 * and have been sent. */
void route_spread_again(Route *route, const double *areas, const Vec *loads, VectorField force);

/* Call route_send or route_spread before route_interpolate. It may come long before, when the ranks
 * have to synchronise anyway. */
void route_send(Route *route);
void route_interpolate(const Route *route, VectorField velocity);

/* Copies the interpolated values of `count` points, starting at index `first` of the addresses. The
 * image above moves along x at `image_speed`. */
void route_collect(const Route *route, int64_t first, int count, double image_speed, Vec *values);

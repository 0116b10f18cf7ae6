/* An open vessel of any shape, as a network of short pipes.
 *
 * The wall is cut into rings by the distance along it from opening 0. Each ring is a pipe with its
 * own section A and perimeter P, which for a length D and a fall of pressure p carries
 *
 *     Q = A^3 p / (2 mu P^2 D).
 *
 * That is Poiseuille's law in a round tube, and half as much again as a slot carries. It leaves out
 * the cells and the obstacles, so it is an estimate, to start from and to steer by. */
#pragma once

#include "scene/problem.h"

typedef struct {
    int node[2];
    double area, perimeter, conductance;
} Pipe;

/* A wall point lies this far from its pipe's first node to its second. An obstacle's has none. */
enum { NO_PIPE = -1 };
typedef struct {
    int pipe;
    double share;
} Station;

typedef struct {
    const Problem *problem;
    int node_count, pipe_count;
    Pipe *pipes;
    double length;     /* of each */
    Station *stations; /* for each point of the wall */
    int *ends;         /* the node of each opening */
    int band;
    double *factor; /* of the conductances' matrix */

    /* With flows Q into the openings that sum to zero, their pressures are, but for a constant,
     * resistance Q + inertia dQ/dt. */
    double *resistance, *inertia;
} PipeNetwork;

/* It is null unless the vessel is open. */
PipeNetwork *pipe_network_new(const Problem *problem);
void pipe_network_free(PipeNetwork *network);

/* Replaces the flows into the nodes by their pressures. Node 0 takes up the sum. */
void pipe_network_solve(const PipeNetwork *network, double *values);

static inline double pipe_flow(const Pipe *pipe, const double *pressures) {
    return pipe->conductance * (pressures[pipe->node[0]] - pressures[pipe->node[1]]);
}

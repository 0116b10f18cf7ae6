/* An open vessel of any shape, as a network of short pipes.
 *
 * The wall is cut into rings by the distance along it from opening 0. Each ring is a pipe with its
 * own section A and perimeter P, which for a length D and a pressure drop p carries
 *
 *     Q = A^3 p / (2 mu P^2 D).
 *
 * That is Poiseuille's law in a round tube, and 1.5 times the true flow in a slit. It ignores cells
 * and obstacles, so it is only an estimate, for starting values and for feedback. */
#pragma once

#include "scene/problem.h"

typedef struct {
    int node[2];
    double area, perimeter, conductance;
} Pipe;

/* A wall point lies the fraction `share` of the way from its pipe's node[0] to node[1]. The points
 * of an obstacle have NO_PIPE. */
enum { NO_PIPE = -1 };
typedef struct {
    int pipe;
    double share;
} PipePosition;

typedef struct {
    const Problem *problem;
    int node_count, pipe_count;
    Pipe *pipes;
    double length;                /* of each pipe */
    PipePosition *pipe_positions; /* for each point of the wall */
    int *ends;                    /* the node of each opening */
    int band;
    double *factor; /* the banded Cholesky factor of the conductance matrix */

    /* Square matrices over the openings. For inflows Q that sum to zero, the openings' pressures
     * are resistance Q + inertia dQ/dt, up to a constant. */
    double *resistance, *inertia;
} PipeNetwork;

/* Returns null unless the vessel is open. */
PipeNetwork *pipe_network_new(const Problem *problem);
void pipe_network_free(PipeNetwork *network);

/* Replaces the flows into the nodes by the nodes' pressures. Any net flow leaves at node 0. */
void pipe_network_solve(const PipeNetwork *network, double *values);

static inline double pipe_flow(const Pipe *pipe, const double *pressures) {
    return pipe->conductance * (pressures[pipe->node[0]] - pressures[pipe->node[1]]);
}

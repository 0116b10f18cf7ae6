#include "openings/pipe_network.h"

#include <lapacke.h>
#include <stddef.h>
#include <stdlib.h>

#include "base/blas.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "openings/wall_rings.h"

/* In grid spacings: the length of a pipe, and the least radius, which is given to a ring that is
 * only a patch of wall. */
static const double PIPE_LENGTH = 3, LEAST_RADIUS = 3;

/* The volume inside a ring is -1/2 times the sum of (x - mean x) . n dA. */
static void measure_pipes(PipeNetwork *self) {
    const Wall *wall = &self->problem->wall;
    const Domain *domain = &self->problem->domain;
    Vec *moments = NEW(Vec, self->pipe_count);
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < wall->count; i++) {
            const int p = self->pipe_positions[i].pipe;
            if (p == NO_PIPE || wall->role[i] == ROLE_END_WALL)
                continue;
            Pipe *pipe = &self->pipes[p];
            const double girth = wall->area[i] / self->length;
            if (pass == 0) {
                pipe->perimeter += girth;
                moments[p] = vec_step(moments[p], girth, wall->anchor[i]);
            } else {
                pipe->area -= girth / 2 *
                              vec_dot(vec_step(wall->anchor[i], -1 / pipe->perimeter, moments[p]),
                                      wall->normal[i]);
            }
        }
    free(moments);
    for (Pipe *pipe = self->pipes; pipe < self->pipes + self->pipe_count; pipe++) {
        pipe->perimeter = fmax(pipe->perimeter, domain->spacing);
        pipe->area = fmax(pipe->area, pipe->perimeter * LEAST_RADIUS * domain->spacing / 2);
        pipe->conductance =
            pow(pipe->area, 3) / (2 * domain->viscosity * square(pipe->perimeter) * self->length);
        self->band = max_int(self->band, abs(pipe->node[1] - pipe->node[0]));
    }
}

static void factor(PipeNetwork *self, bool inertial) {
    const ptrdiff_t rows = self->band + 1;
    CLEAR(self->factor, rows * self->node_count);
    for (const Pipe *pipe = self->pipes; pipe < self->pipes + self->pipe_count; pipe++) {
        const int low = min_int(pipe->node[0], pipe->node[1]),
                  high = max_int(pipe->node[0], pipe->node[1]);
        const double link = low == high ? 0
                            : inertial ? pipe->area / (self->problem->domain.density * self->length)
                                       : pipe->conductance;
        self->factor[rows * low] += link;
        self->factor[rows * high] += link;
        self->factor[rows * low + high - low] -= link;
    }
    self->factor[0] *= 2;
    const int fault = LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', self->node_count, self->band,
                                          self->factor, (int)rows);
    REQUIRE(fault == 0, "the vessel's wall is not one connected tube");
}

void pipe_network_solve(const PipeNetwork *network, double *values) {
    LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', network->node_count, network->band, 1,
                        network->factor, network->band + 1, values, network->node_count);
}

static double *impedance_matrix(const PipeNetwork *self) {
    const int count = self->problem->opening_count;
    double *matrix = NEW(double, (int64_t)count *count), *values = NEW(double, self->node_count);
    for (int j = 0; j < count; j++) {
        CLEAR(values, self->node_count);
        values[self->ends[j]] = 1;
        pipe_network_solve(self, values);
        for (int k = 0; k < count; k++)
            matrix[j * count + k] = values[self->ends[k]];
    }
    free(values);
    return matrix;
}

PipeNetwork *pipe_network_new(const Problem *problem) {
    if (!problem->domain.is_open)
        return NULL;
    blas_prepare();
    PipeNetwork *self = NEW(PipeNetwork, 1);
    *self = (PipeNetwork){problem, .length = PIPE_LENGTH * problem->domain.spacing,
                          .pipe_positions = NEW(PipePosition, problem->wall.count),
                          .ends = NEW(int, problem->opening_count)};
    wall_rings_find(self);
    measure_pipes(self);
    self->factor = NEW(double, (int64_t)(self->band + 1) * self->node_count);
    factor(self, true);
    self->inertia = impedance_matrix(self);
    factor(self, false);
    self->resistance = impedance_matrix(self);
    /* Wide end walls may share a node, so each opening also gets its own tube, one spacing long. */
    for (int k = 0; k < problem->opening_count; k++) {
        const double area = problem->openings[k].area, h = problem->domain.spacing;
        self->resistance[k * problem->opening_count + k] +=
            8 * M_PI * problem->domain.viscosity * h / square(area);
        self->inertia[k * problem->opening_count + k] += problem->domain.density * h / area;
    }
    return self;
}

void pipe_network_free(PipeNetwork *network) {
    if (network)
        FREE_ALL(network->pipes, network->pipe_positions, network->ends, network->factor,
                 network->resistance, network->inertia, network);
}

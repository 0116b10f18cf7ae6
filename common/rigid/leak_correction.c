#include "rigid/leak_correction.h"

#include "base/memory.h"
#include "base/numbers.h"

/* NODE_SPACING is in grid spacings, and lets a point's nearest node cover its kernel support. Every
 * rank sums all nodes, so a large grid spaces them wider, to stay within about MOST_NODES. */
static const double NODE_SPACING = 8, MOST_NODES = 32768;

/* The two nodes around a grid index, and the fraction of the way from node[0] to node[1]. */
typedef struct {
    int node[2];
    double fraction;
} Bracket;

static Bracket bracket(const LeakCorrection *self, int axis, int index) {
    const double place = (index + 0.5) * self->n[axis] / self->grid->n[axis];
    const int node = (int)place;
    return (Bracket){{node, (node + 1) % self->n[axis]}, place - node};
}

/* Interpolates `sums` in y and z at each x of the lattice, and then in x to each local point of one
 * grid row. The result is in `row`. */
static void interpolate_row(const LeakCorrection *self, int y, int z) {
    const Grid *grid = self->grid;
    const Bracket in_y = bracket(self, 1, y), in_z = bracket(self, 2, grid->own[2].first + z);
    real *line = self->row + grid->own[0].count;
    CLEAR(line, self->n[0] + 1);
    for (int k = 0; k < 4; k++) {
        const double *sums =
            self->sums + (ptrdiff_t)(in_y.node[k / 2] * self->n[2] + in_z.node[k % 2]) * self->n[0];
        const double weight = (k / 2 ? in_y.fraction : 1 - in_y.fraction) *
                              (k % 2 ? in_z.fraction : 1 - in_z.fraction);
        for (int x = 0; x < self->n[0]; x++)
            line[x] += (real)(weight * sums[x]);
    }
    line[self->n[0]] = line[0];
    const real ratio = (real)self->n[0] / (real)grid->n[0];
    for (int x = 0; x < grid->own[0].count; x++) {
        const real place = ((real)(grid->own[0].first + x) + (real)0.5) * ratio;
        const int node = (int)place;
        self->row[x] = line[node] + (place - (real)node) * (line[node + 1] - line[node]);
    }
}

static void sum_at_nodes(const LeakCorrection *self, const Surfaces *surfaces, const Vec *load) {
    CLEAR(self->sums, self->count);
    for (int i = surfaces->wall_first; i < surfaces->count; i++)
        self->sums[self->node[i - surfaces->wall_first]] +=
            surfaces->area[i] * vec_dot(load[i], surfaces->normal[i]);
    ranks_sum(self->sums, self->count);
}

static int nearest_node(const LeakCorrection *self, Vec point) {
    int at[3];
    for (int a = 0; a < 3; a++)
        at[a] = wrap_int((int)lround(point.at[a] / self->grid->h * self->n[a] / self->grid->n[a]),
                         self->n[a]);
    return (at[1] * self->n[2] + at[2]) * self->n[0] + at[0];
}

LeakCorrection leak_correction_new(const Grid *grid, const Surfaces *surfaces, VectorField flow,
                                   double scale) {
    const double spacing =
        fmax(NODE_SPACING, cbrt((double)grid->n[0] * grid->n[1] * grid->n[2] / MOST_NODES));
    LeakCorrection self = {grid, .count = 1,
                           .node = NEW(int, surfaces->count - surfaces->wall_first),
                           .spurious = grid_new_vector(grid)};
    for (int a = 0; a < 3; a++)
        self.count *= self.n[a] = (int)fmax(1, grid->n[a] / spacing);
    self.sums = NEW(double, self.count);
    self.row = NEW(real, grid->own[0].count + self.n[0] + 1);
    for (int i = surfaces->wall_first; i < surfaces->count; i++)
        self.node[i - surfaces->wall_first] = nearest_node(&self, surfaces->position[i]);
    sum_at_nodes(&self, surfaces, surfaces->normal);
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++) {
            interpolate_row(&self, y, z);
            const ptrdiff_t first = grid_index(grid, 0, y, z);
            for (int c = 0; c < 3; c++)
                for (int x = 0; x < grid->own[0].count; x++)
                    self.spurious.of[c][first + x] =
                        self.row[x] > 0 ? (real)(flow.of[c][first + x] / (scale * self.row[x])) : 0;
        }
    return self;
}

void leak_correction_free(LeakCorrection *correction) {
    if (correction->grid)
        grid_free_vector(correction->grid, correction->spurious);
    FREE_ALL(correction->node, correction->sums, correction->row);
}

void leak_correction_add(const LeakCorrection *correction, const Surfaces *surfaces,
                         const Vec *load, VectorField force) {
    const Grid *grid = correction->grid;
    sum_at_nodes(correction, surfaces, load);
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++) {
            interpolate_row(correction, y, z);
            for (int c = 0; c < 3; c++) {
                real *restrict sum = force.of[c] + grid_index(grid, 0, y, z);
                const real *restrict spurious =
                    correction->spurious.of[c] + grid_index(grid, 0, y, z);
#pragma omp simd
                for (int x = 0; x < grid->own[0].count; x++)
                    sum[x] -= correction->row[x] * spurious[x];
            }
        }
}

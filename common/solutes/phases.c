#include "solutes/phases.h"

#include "base/memory.h"
#include "base/numbers.h"

/* The least capacity of a sliver, which keeps the solve well conditioned. */
static const double LEAST_CAPACITY = 0.01;

/* The rounding of a face's share, below which a phase has none of it. */
static const double LEAST_APERTURE = 1e-4;

void phases_fill_halos(Phases *phases, real *const *fields, int count) {
    halo_fill(&phases->halo, &phases->grid, fields, count, 1);
}

/* What lies beyond an opening's entry depth does not move with the fluid, and counts as plasma. */
static real *allowed_distances(const Problem *problem, const Grid *grid,
                               const real *wall_distance) {
    real *allowed = grid_new_field(grid);
    const double h = grid->h;
    EACH_NODE(grid, node) {
        const Vec centre = node_centre(grid, &node);
        allowed[node.index] = -1;
        for (int k = 0; k < problem->opening_count && wall_distance[node.index] > -1; k++) {
            const Opening *opening = &problem->openings[k];
            const double depth = opening_depth(opening, centre) / h;
            if (depth > -1 && depth < ENTRY_DEPTH + 1 && opening_faces(opening, centre, h))
                allowed[node.index] = (real)fmin(ENTRY_DEPTH - depth, 1);
        }
    }
    return allowed;
}

static void allocate_phase(Phases *self, Phase phase) {
    self->fraction[phase] = grid_new_field(&self->grid);
    self->capacity[phase] = grid_new_field(&self->grid);
    self->aperture[phase] = grid_new_vector(&self->grid);
    self->area[phase] = phase == PHASE_PLASMA ? NULL : grid_new_field(&self->grid);
}

/* Sets the capacities of plane y, and returns their sum, before they are scaled. */
static double find_capacity(const Phases *self, Phase phase, int y) {
    const Grid grid = self->grid;
    const real *fraction = self->fraction[phase], *is_local = self->is_local - y * grid.stride[1],
               *area = self->wall.area, *side = self->wall.side_area;
    const bool meets_side = phase == PHASE_PLASMA && (y == 0 || y == grid.n[1] - 1),
               meets_wall = phase != PHASE_CELLS && self->problem->wall.count > 0;
    const VectorField aperture = self->aperture[phase];
    real *capacity = self->capacity[phase];
    Lanes sum = {0};
    EACH_BLOCK_OF(&grid, y, i) {
        Lanes any = lanes_load(fraction + i) + (meets_wall ? lanes_load(area + i) : (Lanes){0}) +
                    (meets_side ? lanes_load(side + i) : (Lanes){0});
        for (int a = 0; a < 3; a++)
            any += lanes_load(aperture.of[a] + i) + lanes_load(aperture.of[a] + i + grid.stride[a]);
        const Lanes value =
            lanes_choose(any * lanes_load(is_local + i) > 0,
                         lanes_max(lanes_load(fraction + i), lanes_of(LEAST_CAPACITY)), (Lanes){0});
        lanes_store(capacity + i, value);
        sum += value;
    }
    return lanes_sum(sum);
}

/* For a phase that is one compartment, whose local capacities have this sum. */
static void scale_capacity(const Phases *self, Phase phase, double sum, const double *volumes) {
    const int compartment = phases_compartments(self->problem, phase).first;
    ranks_sum(&sum, 1);
    self->volume[compartment] = sum > 0 ? volumes[compartment] : 0;
    const real factor = sum > 0 ? (real)(volumes[compartment] / (sum * pow(self->grid.h, 3))) : 0;
    real *capacity = self->capacity[phase];
    EACH_BLOCK(&self->grid, i)
        lanes_store(capacity + i, factor * lanes_load(capacity + i));
}

/* For a phase that no cell changes. */
static void settle_phase(const Phases *self, Phase phase, const double *volumes) {
    if (!self->capacity[phase] || self->volume[phases_compartments(self->problem, phase).first] > 0)
        return;
    double sum = 0;
    for (int y = 0; y < self->grid.n[1]; y++)
        sum += find_capacity(self, phase, y);
    scale_capacity(self, phase, sum, volumes);
}

static void cut_tissue(Phases *self) {
    const Grid *grid = &self->grid;
    allocate_phase(self, PHASE_TISSUE);
    EACH_BLOCK_FROM(grid, -grid->origin, i)
        lanes_store(self->fraction[PHASE_TISSUE] + i, 1 - lanes_load(self->blood + i));
    EACH_NODE(grid, node) {
        self->area[PHASE_TISSUE][node.index] = self->wall.area[node.index];
        for (int k = 0; k < 6; k++) {
            const int a = k / 2, upper = k % 2;
            const ptrdiff_t face = node.index + upper * grid->stride[a];
            self->aperture[PHASE_TISSUE].of[a][face] =
                wall_cut_is_shut(&self->problem->domain, grid, a, node.at[a] + upper)
                    ? 0
                    : 1 - self->wall.aperture.of[a][face];
        }
    }
}

Phases *phases_new(const Problem *problem, const bool is_needed[PHASES]) {
    Phases *self = NEW(Phases, 1);
    const Grid *grid = &self->grid;
    self->problem = problem;
    self->grid = grid_new(&problem->domain);
    self->grid.images = &self->images;
    self->wall = wall_cut_new(problem, grid);
    self->blood = grid_new_field(grid);
    self->volume = NEW(double, phases_compartment_count(problem));

    self->is_local = NEW(real, grid->stride[1]);
    for (ptrdiff_t i = 0; i < plane_span(grid); i++)
        self->is_local[i] = i % grid->stride[2] < grid->own[0].count;
    allocate_phase(self, PHASE_PLASMA);
    EACH_BLOCK_FROM(grid, -grid->origin, i) {
        const Lanes share = lanes_share(lanes_load(self->wall.distance + i) + (real)0.5);
        lanes_store(self->blood + i, share);
        lanes_store(self->fraction[PHASE_PLASMA] + i, share);
        for (int a = 0; a < 3; a++)
            lanes_store(self->aperture[PHASE_PLASMA].of[a] + i,
                        lanes_load(self->wall.aperture.of[a] + i));
    }
    if (is_needed[PHASE_TISSUE])
        cut_tissue(self);
    if (problem->cell_count == 0)
        return self;
    if (is_needed[PHASE_CELLS])
        allocate_phase(self, PHASE_CELLS);
    else
        self->fraction[PHASE_CELLS] = grid_new_field(grid);
    self->membranes = membrane_cut_new(problem, grid);
    self->nodes = NEW(CellNode, grid->size);
    self->allowed =
        problem->domain.is_open ? allowed_distances(problem, grid, self->wall.distance) : NULL;
    return self;
}

void phases_free(Phases *phases) {
    const Grid *grid = &phases->grid;
    for (int p = 0; p < PHASES; p++) {
        grid_free_field(grid, phases->fraction[p]);
        grid_free_field(grid, phases->capacity[p]);
        grid_free_field(grid, phases->area[p]);
        grid_free_vector(grid, phases->aperture[p]);
    }
    if (phases->nodes)
        membrane_cut_free(&phases->membranes);
    wall_cut_free(grid, &phases->wall);
    grid_free_field(grid, phases->blood);
    grid_free_field(grid, phases->allowed);
    FREE_ALL(phases->is_local, phases->halo.buffer, phases->volume, phases->nodes, phases);
}

/* Sets the fractions and the lower faces of plane y and its first halo. The shares are those of
 * wall_cut.h, and the distance changes by n from one centre to the next. */
static void cut_plane(const Phases *self, int y) {
    const Grid grid = self->grid;
    const real *distance = self->membranes.distance, *owner = self->membranes.owner,
               *blood = self->blood;
    const VectorField wall = self->wall.aperture, inner = self->aperture[PHASE_CELLS],
                      outer = self->aperture[PHASE_PLASMA];
    real *inside = self->fraction[PHASE_CELLS], *outside = self->fraction[PHASE_PLASMA];
    const ptrdiff_t first = y * grid.stride[1], end = first + plane_span(&grid) + grid.stride[2];
    for (ptrdiff_t i = first - grid.stride[2]; i < end; i += LANES) {
        const Lanes here = lanes_load(distance + i), cell = lanes_load(owner + i),
                    room = lanes_load(blood + i),
                    share = lanes_min(lanes_share((real)0.5 - here), room);
        const bool has_cell = lanes_largest(cell) >= 0;
        lanes_store(inside + i, share);
        lanes_store(outside + i, room - share);
        for (int a = 0; a < 3; a++) {
            const Lanes open = lanes_load(wall.of[a] + i);
            Lanes kept = {0};
            if (has_cell) {
                const Lanes below = lanes_load(distance + i - grid.stride[a]),
                            other = lanes_load(owner + i - grid.stride[a]) - cell,
                            width = lanes_sqrt(lanes_max(1 - (here - below) * (here - below),
                                                         lanes_of(square(THINNEST_CUT)))),
                            face = lanes_min(lanes_share((real)0.5 - (here + below) / (2 * width)),
                                             open);
                kept = lanes_choose((other * other < (real)0.25) & (cell >= 0) &
                                        (face > (real)LEAST_APERTURE),
                                    face, kept);
            }
            if (inner.of[a])
                lanes_store(inner.of[a] + i, kept);
            lanes_store(outer.of[a] + i, open - kept);
        }
    }
}

/* Sets the cells' capacities and areas in plane y, and lists the grid cells that have any. */
static void list_plane(Phases *self, int y) {
    const Grid grid = self->grid;
    const VectorField inner = self->aperture[PHASE_CELLS];
    const real *owner = self->membranes.owner, *capacity = self->capacity[PHASE_CELLS],
               *is_local = self->is_local - y * grid.stride[1];
    real *area = self->area[PHASE_CELLS];
    CellNode *next = self->nodes + self->node_count;
    find_capacity(self, PHASE_CELLS, y);
    EACH_BLOCK_OF(&grid, y, block) {
        lanes_store(area + block, (Lanes){0});
        if (lanes_largest(lanes_load(capacity + block)) == 0)
            continue;
        Lanes sum = {0};
        for (int a = 0; a < 3; a++) {
            const Lanes difference =
                lanes_load(inner.of[a] + block + grid.stride[a]) - lanes_load(inner.of[a] + block);
            sum += difference * difference;
        }
        lanes_store(area + block, lanes_sqrt(sum) * lanes_load(is_local + block));
        for (ptrdiff_t i = block; i < block + LANES; i++) {
            *next = (CellNode){(int)i, (int)owner[i]};
            next += capacity[i] > 0;
        }
    }
    self->node_count = (int)(next - self->nodes);
}

static void scale_cells(const Phases *self, const double *volumes) {
    const int cells = self->problem->cell_count;
    const CellNode *end = self->nodes + self->node_count;
    real *capacity = self->capacity[PHASE_CELLS];
    double *factor = NEW(double, cells);
    for (const CellNode *node = self->nodes; node < end;) {
        const int cell = node->cell;
        double sum = 0;
        for (; node < end && node->cell == cell; node++)
            sum += capacity[node->index];
        factor[cell] += sum;
    }
    ranks_sum(factor, cells);
    for (int c = 0; c < cells; c++) {
        self->volume[c] = factor[c] > 0 ? volumes[c] : 0;
        factor[c] = factor[c] > 0
                        ? fmax(volumes[c] / (factor[c] * pow(self->grid.h, 3)), LEAST_CAPACITY)
                        : 0;
    }
    for (const CellNode *node = self->nodes; node < end; node++)
        capacity[node->index] *= (real)factor[node->cell];
    free(factor);
}

/* Each plane is finished once the one above it is cut, while both are in the cache. */
static void cut_cells(Phases *self, const double *volumes) {
    double plasma = 0;
    self->node_count = 0;
    for (int y = -1; y <= self->grid.n[1]; y++) {
        cut_plane(self, y);
        if (y > 0)
            plasma += find_capacity(self, PHASE_PLASMA, y - 1);
        if (y > 0 && self->capacity[PHASE_CELLS])
            list_plane(self, y - 1);
    }
    scale_capacity(self, PHASE_PLASMA, plasma, volumes);
    if (self->capacity[PHASE_CELLS])
        scale_cells(self, volumes);
}

void phases_update(Phases *phases, const Cells *cells, double image_offset, const double *volumes) {
    const Grid *grid = &phases->grid;
    real *distance = phases->membranes.distance;
    phases->images.offset = grid->h * round(image_offset / grid->h);
    settle_phase(phases, PHASE_TISSUE, volumes);
    if (!distance) {
        settle_phase(phases, PHASE_PLASMA, volumes);
        return;
    }
    membrane_cut_update(&phases->membranes, cells, image_offset);
    for (int y = 0; phases->allowed && y < grid->n[1]; y++)
        EACH_BLOCK_OF(grid, y, i)
            lanes_store(distance + i,
                        lanes_max(lanes_load(distance + i), lanes_load(phases->allowed + i)));
    phases_fill_halos(phases, (real *[]){distance, phases->membranes.owner}, 2);
    cut_cells(phases, volumes);
}

static double sum_in_cells(const Phases *self, real *field, Sums *sums) {
    const real *capacity = self->capacity[PHASE_CELLS];
    real largest = 0;
    for (const CellNode *node = self->nodes, *end = node + self->node_count; node < end;) {
        const int cell = node->cell;
        Sums run = {0};
        for (; node < end && node->cell == cell; node++) {
            const real value = field[node->index] = field[node->index] > 0 ? field[node->index] : 0;
            const double amount = (double)capacity[node->index] * value;
            run = (Sums){run.weight + capacity[node->index], run.first + amount,
                         run.second + amount * value};
            largest = value > largest ? value : largest;
        }
        sums[cell] = (Sums){sums[cell].weight + run.weight, sums[cell].first + run.first,
                            sums[cell].second + run.second};
    }
    return largest;
}

static double sum_everywhere(const Phases *self, Phase phase, real *field, Sums *sums) {
    const real *capacity = self->capacity[phase];
    Lanes largest = {0};
    for (int y = 0; y < self->grid.n[1]; y++) {
        Lanes weights = {0}, first = {0}, second = {0};
        EACH_BLOCK_OF(&self->grid, y, i) {
            const Lanes value = lanes_positive(lanes_load(field + i)),
                        weight = lanes_load(capacity + i);
            lanes_store(field + i, value);
            weights += weight;
            first += weight * value;
            second += weight * value * value;
            largest = lanes_choose(weight > 0, lanes_max(value, largest), largest);
        }
        *sums = (Sums){sums->weight + lanes_sum(weights), sums->first + lanes_sum(first),
                       sums->second + lanes_sum(second)};
    }
    return lanes_largest(largest);
}

double phases_sum(const Phases *phases, Phase phase, real *field, Sums *sums) {
    const int count = phases_compartments(phases->problem, phase).count;
    CLEAR(sums, count);
    const double largest = phase == PHASE_CELLS ? sum_in_cells(phases, field, sums)
                                                : sum_everywhere(phases, phase, field, sums);
    ranks_sum(&sums->weight, 3 * count);
    return largest;
}

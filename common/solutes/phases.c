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

/* Returns the sum of the capacities, before they are scaled. */
static double find_capacity(const Phases *self, Phase phase) {
    const Grid *grid = &self->grid;
    const real *fraction = self->fraction[phase], *is_local = self->is_local;
    const real *surfaces[2] = {phase == PHASE_TISSUE ? NULL : self->area[PHASE_CELLS],
                               phase == PHASE_CELLS ? NULL : self->wall.area};
    const VectorField aperture = self->aperture[phase];
    real *capacity = self->capacity[phase];
    double sum = 0;
    for (int y = 0; y < grid->n[1]; y++) {
        Lanes part = {0};
        EACH_BLOCK_OF(grid, y, i) {
            Lanes any = lanes_load(fraction + i);
            for (int a = 0; a < 3; a++)
                any += lanes_load(aperture.of[a] + i) +
                       lanes_load(aperture.of[a] + i + grid->stride[a]);
            for (int k = 0; k < 2; k++)
                any += surfaces[k] ? lanes_load(surfaces[k] + i) : (Lanes){0};
            const Lanes value = lanes_choose(
                any * lanes_load(is_local + i) > 0,
                lanes_max(lanes_load(fraction + i), lanes_of(LEAST_CAPACITY)), (Lanes){0});
            lanes_store(capacity + i, value);
            part += value;
        }
        sum += lanes_sum(part);
    }
    return sum;
}

static void scale_capacity(const Phases *self, Phase phase, double factor) {
    real *capacity = self->capacity[phase];
    EACH_BLOCK(&self->grid, i)
    lanes_store(capacity + i, (real)factor * lanes_load(capacity + i));
}

/* Sets a phase that is one compartment, from its fraction and apertures. */
static void finish_phase(const Phases *self, Phase phase, double volume) {
    double sum = find_capacity(self, phase);
    ranks_sum(&sum, 1);
    self->volume[phases_compartments(self->problem, phase).first] = sum > 0 ? volume : 0;
    scale_capacity(self, phase, sum > 0 ? volume / (sum * pow(self->grid.h, 3)) : 0);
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

Phases *phases_new(const Problem *problem, bool with_tissue) {
    Phases *self = NEW(Phases, 1);
    *self = (Phases){problem, grid_new(&problem->domain),
                     .volume = NEW(double, phases_compartment_count(problem))};
    const Grid *grid = &self->grid;
    self->grid.images = &self->images;
    self->wall = wall_cut_new(problem, grid);
    self->blood = grid_new_field(grid);
    self->is_local = grid_new_field(grid);
    EACH_NODE(grid, node)
    self->is_local[node.index] = 1;
    allocate_phase(self, PHASE_PLASMA);
    EACH_BLOCK_FROM(grid, -grid->origin, i) {
        const Lanes blood = lanes_share(lanes_load(self->wall.distance + i) + (real)0.5);
        lanes_store(self->blood + i, blood);
        lanes_store(self->fraction[PHASE_PLASMA] + i, blood);
        for (int a = 0; a < 3; a++)
            lanes_store(self->aperture[PHASE_PLASMA].of[a] + i,
                        lanes_load(self->wall.aperture.of[a] + i));
    }
    if (with_tissue)
        cut_tissue(self);
    if (problem->cell_count == 0)
        return self;
    allocate_phase(self, PHASE_CELLS);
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
    grid_free_field(grid, phases->is_local);
    FREE_ALL(phases->halo.buffer, phases->volume, phases->nodes, phases);
}

/* The shares are those of wall_cut.h. The distance changes by n from one centre to the next. */
static void cut_cells(const Phases *self) {
    const Grid *grid = &self->grid;
    const real *distance = self->membranes.distance, *owner = self->membranes.owner;
    const VectorField blood = self->wall.aperture, inner = self->aperture[PHASE_CELLS],
                      outer = self->aperture[PHASE_PLASMA];
    real *inside = self->fraction[PHASE_CELLS], *outside = self->fraction[PHASE_PLASMA];
    const ptrdiff_t stride[3] = {1, grid->stride[1], grid->stride[2]};
    EACH_BLOCK_FROM(grid, -stride[1] - stride[2], i) {
        const Lanes here = lanes_load(distance + i), cell = lanes_load(owner + i),
                    room = lanes_load(self->blood + i),
                    share = lanes_min(lanes_share((real)0.5 - here), room);
        lanes_store(inside + i, share);
        lanes_store(outside + i, room - share);
        for (int a = 0; a < 3; a++) {
            const Lanes below = lanes_load(distance + i - stride[a]),
                        other = lanes_load(owner + i - stride[a]) - cell,
                        open = lanes_load(blood.of[a] + i),
                        width = lanes_sqrt(lanes_max(1 - (here - below) * (here - below),
                                                     lanes_of(square(THINNEST_CUT)))),
                        face =
                            lanes_min(lanes_share((real)0.5 - (here + below) / (2 * width)), open),
                        kept = lanes_choose((other * other < (real)0.25) & (cell >= 0) &
                                                (face > (real)LEAST_APERTURE),
                                            face, (Lanes){0});
            lanes_store(inner.of[a] + i, kept);
            lanes_store(outer.of[a] + i, open - kept);
        }
    }
    real *area = self->area[PHASE_CELLS];
    EACH_BLOCK(grid, i) {
        Lanes sum = {0};
        for (int a = 0; a < 3; a++) {
            const Lanes difference =
                lanes_load(inner.of[a] + i + stride[a]) - lanes_load(inner.of[a] + i);
            sum += difference * difference;
        }
        lanes_store(area + i, lanes_sqrt(sum) * lanes_load(self->is_local + i));
    }
}

static void list_cell_nodes(Phases *self, const double *volumes) {
    const Grid *grid = &self->grid;
    const int cells = self->problem->cell_count;
    const real *owner = self->membranes.owner;
    real *capacity = self->capacity[PHASE_CELLS];
    CellNode *next = self->nodes;
    find_capacity(self, PHASE_CELLS);
    EACH_BLOCK(grid, block) {
        if (lanes_largest(lanes_load(capacity + block)) == 0)
            continue;
        for (ptrdiff_t i = block; i < block + LANES; i++) {
            *next = (CellNode){(int)i, (int)owner[i]};
            next += capacity[i] > 0;
        }
    }
    self->node_count = (int)(next - self->nodes);
    double *factor = NEW(double, cells);
    for (const CellNode *node = self->nodes; node < next; node++)
        factor[node->cell] += capacity[node->index];
    ranks_sum(factor, cells);
    for (int c = 0; c < cells; c++) {
        self->volume[c] = factor[c] > 0 ? volumes[c] : 0;
        factor[c] =
            factor[c] > 0 ? fmax(volumes[c] / (factor[c] * pow(grid->h, 3)), LEAST_CAPACITY) : 0;
    }
    for (const CellNode *node = self->nodes; node < next; node++)
        capacity[node->index] *= (real)factor[node->cell];
    free(factor);
}

void phases_update(Phases *phases, const Cells *cells, double image_offset, const double *volumes) {
    const Problem *problem = phases->problem;
    const Grid *grid = &phases->grid;
    const int plasma = phases_compartments(problem, PHASE_PLASMA).first, tissue = plasma + 1;
    phases->images.offset = grid->h * round(image_offset / grid->h);
    if (phases->capacity[PHASE_TISSUE] && phases->volume[tissue] == 0)
        finish_phase(phases, PHASE_TISSUE, volumes[tissue]);
    if (problem->cell_count > 0) {
        real *distance = phases->membranes.distance;
        membrane_cut_update(&phases->membranes, cells, image_offset);
        for (int y = 0; phases->allowed && y < grid->n[1]; y++)
            EACH_BLOCK_OF(grid, y, i)
        lanes_store(distance + i,
                    lanes_max(lanes_load(distance + i), lanes_load(phases->allowed + i)));
        phases_fill_halos(phases, (real *[]){distance, phases->membranes.owner}, 2);
        cut_cells(phases);
        list_cell_nodes(phases, volumes);
    }
    if (problem->cell_count > 0 || phases->volume[plasma] == 0)
        finish_phase(phases, PHASE_PLASMA, volumes[plasma]);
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

#include "forces/rigid_wall.h"

#include "base/memory.h"
#include "base/numbers.h"

/* The share of a wave's offset that the rigid wall undoes in one step. The limit is 2, and a stiff
 * cell close by needs most of that. */
static const double GAIN = 0.6;

/* A step adds at most this share of the offset to the memory. That must also be slower than
 * viscosity damps the wall's long waves, which is as diffusion over this many µm. In the end a
 * lasting load meets a wall this many times stiffer. */
static const double MOST_REMEMBERED = 0.15, MEMORY_LENGTH = 7, LASTING_STIFFNESS = 20;

Tether tether_new(const Wall *wall, const Grid *grid) {
    Tether self = {wall};
    int *owner = NEW(int, wall->count);
    for (int p = 0; p < wall->count; p++) {
        owner[p] = grid_owner(grid, wall->anchor[p]);
        self.count += owner[p] == ranks_own();
    }
    self.index = NEW(int, self.count);
    for (int p = 0, i = 0; p < wall->count; p++)
        if (owner[p] == ranks_own())
            self.index[i++] = p;
    if (tether_is_rigid(&self))
        self.links = wall_links_new(wall, grid, owner, self.index, self.count);
    free(owner);

    self.offset = NEW(Vec, self.count);
    self.memory = NEW(Vec, self.count);
    self.velocity = NEW(Vec, self.count);
    self.position = NEW(Vec, self.count);
    self.force = NEW(Vec, self.count);
    for (int i = 0; i < self.count; i++) {
        self.offset[i] = wall->offset[self.index[i]];
        self.velocity[i] = wall->velocity[self.index[i]];
        self.memory[i] = wall->memory[self.index[i]];
        self.position[i] = wall->anchor[self.index[i]];
    }
    return self;
}

void tether_free(Tether *tether) {
    wall_links_free(&tether->links);
    FREE_ALL(tether->index, tether->offset, tether->velocity, tether->memory, tether->position,
             tether->force);
}

/* The stiffest a + b k^2 that keeps every wave's gain within bounds. */
void tether_tune(Tether *tether, const Waves *waves, double dt) {
    Mobility m[WAVES];
    for (int w = 0; w < WAVES; w++)
        m[w] = mobility_of(waves, w, dt);
    const double gain = GAIN / dt;
    tether->tangent_stiffness = 0.8 * gain / m[0].across;
    tether->tension = tether->normal_stiffness = INFINITY;
    for (int w = 0; w < WAVES; w++)
        tether->tension = fmin(tether->tension, (gain / m[w].across - tether->tangent_stiffness) /
                                                    square(waves->k[w]));
    for (int w = 0; w < WAVES; w++)
        tether->normal_stiffness = fmin(tether->normal_stiffness,
                                        gain / m[w].normal - tether->tension * square(waves->k[w]));
    const Domain *domain = waves->domain;
    tether->slip = wall_is_vessel(tether->wall) && tether_is_rigid(tether)
                       ? kernel_wall_offset(waves->kernel) * domain->spacing / domain->viscosity
                       : 0;
    tether->step = dt;
    tether->memory_rate =
        fmin(MOST_REMEMBERED / dt, domain->viscosity / (domain->density * square(MEMORY_LENGTH)));
}

static Vec rigid_force(const Tether *self, int i) {
    const Vec offset = self->links.values[i], normal = self->wall->normal[self->index[i]];
    const Vec spring = vec_step(
        vec_scale(self->tangent_stiffness, offset),
        (self->normal_stiffness - self->tangent_stiffness) * vec_dot(offset, normal), normal);
    return vec_step(vec_scale(self->tension, wall_links_laplacian(&self->links, i)),
                    -self->wall->area[self->index[i]], spring);
}

static Vec along_wall(const Tether *self, int i, Vec a) {
    const Vec normal = self->wall->normal[self->index[i]];
    return vec_step(a, -vec_dot(a, normal), normal);
}

void tether_slip(Tether *tether) {
    for (int i = 0; tether->slip > 0 && i < tether->count; i++)
        tether->velocity[i] =
            vec_step(tether->velocity[i], -tether->slip * tether->tangent_stiffness,
                     along_wall(tether, i, tether->links.values[i]));
}

void tether_remember(Tether *tether, double dt) {
    const double share = dt * tether->memory_rate, kept = 1 - share / LASTING_STIFFNESS;
    for (int i = 0; tether_is_rigid(tether) && i < tether->count; i++)
        tether->memory[i] =
            vec_step(vec_scale(kept, tether->memory[i]), share / tether->step, tether->offset[i]);
}

void tether_forces(Tether *tether) {
    const Wall *wall = tether->wall;
    if (!tether_is_rigid(tether)) {
        for (int i = 0; i < tether->count; i++) {
            tether->position[i] = vec_add(wall->anchor[tether->index[i]], tether->offset[i]);
            tether->force[i] = vec_step(vec_scale(-wall->stiffness, tether->offset[i]),
                                        -wall->damping, tether->velocity[i]);
        }
        return;
    }
    for (int i = 0; i < tether->count; i++)
        tether->links.values[i] = vec_step(tether->offset[i], tether->step, tether->memory[i]);
    wall_links_share(&tether->links);
    for (int i = 0; i < tether->count; i++)
        tether->force[i] = rigid_force(tether, i);
}

static void gather_array(const Tether *self, const Grid *grid, const Vec *own, Vec *all) {
    if (!ranks_is_root()) {
        ranks_send(0, own, (size_t)self->count * sizeof(Vec));
        return;
    }
    const int total = self->wall->count;
    int *owner = NEW(int, total), *start = NEW(int, ranks_count() + 1);
    for (int p = 0; p < total; p++) {
        owner[p] = grid_owner(grid, self->wall->anchor[p]);
        start[owner[p] + 1]++;
    }
    Vec *by_rank = NEW(Vec, total);
    COPY(by_rank, own, self->count);
    for (int r = 1; r < ranks_count(); r++) {
        ranks_receive(r, by_rank + start[r], (size_t)start[r + 1] * sizeof(Vec));
        start[r + 1] += start[r];
    }
    for (int p = 0; p < total; p++)
        all[p] = by_rank[start[owner[p]]++];
    free(owner);
    free(start);
    free(by_rank);
}

void tether_gather(const Tether *tether, const Grid *grid, Wall *wall) {
    gather_array(tether, grid, tether->offset, wall->offset);
    gather_array(tether, grid, tether->velocity, wall->velocity);
    gather_array(tether, grid, tether->memory, wall->memory);
}

void tether_summarise(Tether *tether, Vec flow, Frame *frame) {
    frame->wall_displacement = frame->wall_energy = frame->wall_drag = 0;
    if (tether->wall->count == 0)
        return;
    tether_forces(tether);
    for (int i = 0; i < tether->count; i++) {
        const double offset = vec_norm(tether->offset[i]);
        frame->wall_displacement = fmax(frame->wall_displacement, offset);
        frame->wall_drag -= vec_dot(along_wall(tether, i, tether->force[i]), flow);
        frame->wall_energy += tether->wall->stiffness / 2 * square(offset);
    }
    ranks_max(&frame->wall_displacement, 1);
    ranks_sum(&frame->wall_energy, 1);
    ranks_sum(&frame->wall_drag, 1);
}

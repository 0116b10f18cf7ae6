#include "solver/tether.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"

/* The share of a wave's offset that the rigid wall undoes in one step. The limit is 2, and a stiff
 * cell close by needs most of that. */
static const double GAIN = 0.6;

/* A step adds at most this share of the offset to the memory. That must also be slower than
 * viscosity damps the wall's long waves, which is as diffusion over this many µm. In the end a
 * lasting load meets a wall this many times stiffer. */
static const double MOST_REMEMBERED = 0.15, MEMORY_LENGTH = 7, LASTING_STIFFNESS = 20;

/* Links reach this many spacings of the points. */
static const double LINK_REACH = 1.7;

enum { MOST_LINKS = 64 };

typedef struct {
    const Wall *wall;
    Domain domain;
    Nearest tree;
    double reach;
} Neighbourhood;

/* A meshless Laplacian. The same pair gives the same bits either way round, so that both of its
 * ranks agree on whether it is linked. */
static double link_weight(const Neighbourhood *near, int a, int b) {
    const Wall *wall = near->wall;
    const int low = min_int(a, b), high = max_int(a, b);
    const Vec apart =
        domain_shortest(&near->domain, vec_sub(wall->anchor[low], wall->anchor[high]));
    const double bump = fmax(0, 1 - vec_dot(apart, apart) / square(near->reach));
    /* Points far apart no longer act as a sheet, and each is as mobile as a lone one. */
    const double sparse = fmin(1, square(2 * near->domain.spacing / near->reach));
    return a == b ? 0
                  : wall->area[low] * wall->area[high] * bump * sparse * 24 /
                        (M_PI * pow(near->reach, 4));
}

static int find_links(const Neighbourhood *near, int point, Link *links) {
    const Vec period = domain_period(&near->domain), anchor = near->wall->anchor[point];
    int count = 0;
    for (int image = 0; image < 8; image++) {
        if (image & 2 && period.y == 0)
            continue;
        int found[MOST_LINKS];
        const int total = nearest_within(&near->tree, domain_image(&near->domain, anchor, image),
                                         1.01 * near->reach, found, MOST_LINKS);
        for (int f = 0; f < total && count < MOST_LINKS; f++) {
            const Link link = {found[f], (float)link_weight(near, point, found[f])};
            bool known = false;
            for (int l = 0; l < count; l++)
                known |= links[l].point == link.point;
            if (link.weight > 0 && !known)
                links[count++] = link;
        }
    }
    return count;
}

static void link_points(Tether *self, const Grid *grid) {
    const Wall *wall = self->wall;
    double area = 0;
    for (int i = 0; i < wall->count; i++)
        area += wall->area[i] / wall->count;
    Neighbourhood near = {wall,
                          {{grid->n[0], grid->n[1], grid->n[2]}, grid->h, grid->periodic},
                          nearest_build(wall->anchor, wall->count),
                          LINK_REACH * sqrt(area)};
    int64_t capacity = 0;
    for (int i = 0; i < self->count; i++) {
        const int start = self->link_start[i];
        RESERVE(self->links, capacity, start + MOST_LINKS);
        self->link_start[i + 1] = start + find_links(&near, self->index[i], self->links + start);
    }
    nearest_free(&near.tree);
}

static bool links_to(const Tether *self, const int *owner, int point, int rank) {
    for (int l = self->link_start[point]; l < self->link_start[point + 1]; l++)
        if (owner[self->links[l].point] == rank)
            return true;
    return false;
}

/* Links go both ways, so each rank knows without asking what to lend. Both sides list the points
 * in the wall's order. Returns how many are borrowed. */
static int plan_exchange(Tether *self, const int *owner) {
    const int links = self->links ? self->link_start[self->count] : 0;
    int *local = NEW(int, self->wall->count), borrowed = 0;
    bool *needed = NEW(bool, self->wall->count), *partner = NEW(bool, team_size());
    for (int l = 0; l < links; l++)
        needed[self->links[l].point] = partner[owner[self->links[l].point]] = true;
    for (int i = 0; i < self->count; i++)
        local[self->index[i]] = i;
    self->lent = NEW(int, links);
    for (int r = 0; r < team_size(); r++) {
        self->sends[r].rank = self->receives[r].rank = r;
        if (!partner[r] || r == team_rank())
            continue;
        for (int p = 0; p < self->wall->count; p++)
            if (needed[p] && owner[p] == r) {
                local[p] = self->count + borrowed++;
                self->receives[r].bytes += sizeof(Vec);
            }
        for (int i = 0; i < self->count; i++)
            if (links_to(self, owner, i, r)) {
                self->lent[self->lent_count++] = i;
                self->sends[r].bytes += sizeof(Vec);
            }
    }
    for (int l = 0; l < links; l++)
        self->links[l].point = local[self->links[l].point];
    free(local);
    free(needed);
    free(partner);
    return borrowed;
}

static void lay_out(Message *messages, Vec *buffer) {
    for (int r = 0; r < team_size(); r++) {
        messages[r].data = buffer;
        buffer += messages[r].bytes / sizeof(Vec);
    }
}

Tether tether_new(const Wall *wall, const Grid *grid) {
    Tether self = {wall, .sends = NEW(Message, team_size()), .receives = NEW(Message, team_size())};
    int *owner = NEW(int, wall->count);
    for (int p = 0; p < wall->count; p++) {
        owner[p] = grid_owner(grid, wall->anchor[p]);
        self.count += owner[p] == team_rank();
    }
    self.index = NEW(int, self.count);
    for (int p = 0, i = 0; p < wall->count; p++)
        if (owner[p] == team_rank())
            self.index[i++] = p;
    self.link_start = NEW(int, self.count + 1);
    if (tether_is_rigid(&self))
        link_points(&self, grid);
    const int borrowed = plan_exchange(&self, owner);
    free(owner);

    self.strain = NEW(Vec, self.count + borrowed);
    self.offset = NEW(Vec, self.count);
    self.memory = NEW(Vec, self.count);
    self.velocity = NEW(Vec, self.count);
    self.position = NEW(Vec, self.count);
    self.force = NEW(Vec, self.count);
    self.parcel = NEW(Vec, self.lent_count);
    lay_out(self.sends, self.parcel);
    lay_out(self.receives, self.strain + self.count);
    for (int i = 0; i < self.count; i++) {
        self.offset[i] = wall->offset[self.index[i]];
        self.velocity[i] = wall->velocity[self.index[i]];
        self.memory[i] = wall->memory[self.index[i]];
        self.position[i] = wall->anchor[self.index[i]];
    }
    return self;
}

void tether_free(Tether *tether) {
    void *arrays[] = {tether->index,  tether->offset,     tether->velocity, tether->position,
                      tether->force,  tether->link_start, tether->links,    tether->lent,
                      tether->parcel, tether->sends,      tether->receives, tether->strain,
                      tether->memory};
    for (int a = 0; a < LENGTH(arrays); a++)
        free(arrays[a]);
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
    tether->slip = wall_is_vessel(tether->wall)
                       ? kernel_wall_offset(waves->kernel) * domain->spacing / domain->viscosity
                       : 0;
    tether->step = dt;
    tether->memory_rate =
        fmin(MOST_REMEMBERED / dt, domain->viscosity / (domain->density * square(MEMORY_LENGTH)));
}

static Vec rigid_force(const Tether *self, int i) {
    const Vec offset = self->strain[i], normal = self->wall->normal[self->index[i]];
    Vec pull = vec(0, 0, 0);
    for (const Link *link = self->links + self->link_start[i];
         link < self->links + self->link_start[i + 1]; link++)
        pull = vec_step(pull, link->weight, vec_sub(self->strain[link->point], offset));
    const Vec spring = vec_step(
        vec_scale(self->tangent_stiffness, offset),
        (self->normal_stiffness - self->tangent_stiffness) * vec_dot(offset, normal), normal);
    return vec_step(vec_scale(self->tension, pull), -self->wall->area[self->index[i]], spring);
}

static Vec along_wall(const Tether *self, int i, Vec a) {
    const Vec normal = self->wall->normal[self->index[i]];
    return vec_step(a, -vec_dot(a, normal), normal);
}

void tether_slip(Tether *tether) {
    for (int i = 0; tether->slip > 0 && i < tether->count; i++)
        tether->velocity[i] =
            vec_step(tether->velocity[i], -tether->slip * tether->tangent_stiffness,
                     along_wall(tether, i, tether->strain[i]));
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
        tether->strain[i] = vec_step(tether->offset[i], tether->step, tether->memory[i]);
    for (int i = 0; i < tether->lent_count; i++)
        tether->parcel[i] = tether->strain[tether->lent[i]];
    team_exchange(tether->sends, team_size(), tether->receives, team_size());
    for (int i = 0; i < tether->count; i++)
        tether->force[i] = rigid_force(tether, i);
}

static void gather_array(const Tether *self, const Grid *grid, const Vec *own, Vec *all) {
    if (!team_is_root()) {
        team_send(0, own, (size_t)self->count * sizeof(Vec));
        return;
    }
    const int total = self->wall->count;
    int *owner = NEW(int, total), *start = NEW(int, team_size() + 1);
    for (int p = 0; p < total; p++) {
        owner[p] = grid_owner(grid, self->wall->anchor[p]);
        start[owner[p] + 1]++;
    }
    Vec *by_rank = NEW(Vec, total);
    COPY(by_rank, own, self->count);
    for (int r = 1; r < team_size(); r++) {
        team_receive(r, by_rank + start[r], (size_t)start[r + 1] * sizeof(Vec));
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
    team_max(&frame->wall_displacement, 1);
    team_sum(&frame->wall_energy, 1);
    team_sum(&frame->wall_drag, 1);
}

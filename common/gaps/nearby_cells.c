#include "gaps/nearby_cells.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/neighbours.h"
#include "models/shape.h"

enum { SENT, GHOSTS };

static size_t field_bytes(const Cell *cell) {
    return (size_t)rings_padded(cell->sites.data) * sizeof(Quad);
}

/* A mesh is sent as its origin, and then its points, normals and forces. */
static size_t mesh_bytes(const Cell *cell) {
    return sizeof(Vec) + 3 * field_bytes(cell);
}

static void count_bytes(const NearbyCells *self, int side, int rank, const Cell *cell) {
    self->meshes[side].messages[rank].bytes += mesh_bytes(cell);
    self->fields[side].messages[rank].bytes += field_bytes(cell);
}

static NearbyBody nearby_body_of(const Cells *cells, int number, int rank, int index) {
    const Cell *cell = &cells->problem->cells[number];
    return (NearbyBody){cell, rank, index, rings_of(cell->sites.data)};
}

static int compare_body_pairs(const void *first, const void *second) {
    const BodyPair *a = first, *b = second;
    int order = a->local != b->local ? a->local - b->local : a->body - b->body;
    for (int axis = 0; axis < 3 && order == 0; axis++)
        order = (a->shift.at[axis] > b->shift.at[axis]) - (a->shift.at[axis] < b->shift.at[axis]);
    return order;
}

/* The pairs come sorted by the other cell, so each ghost has a run of them. */
static void list_pairs(NearbyCells *self, const Domain *domain, const CellBox *boxes,
                       const Neighbours *neighbours) {
    int64_t capacity = 0;
    RESERVE(self->pairs, capacity, 1);
    for (const Neighbour *neighbour = neighbours->all;
         neighbour < neighbours->all + neighbours->count; neighbour++) {
        const CellBox *other = &neighbour->other;
        const bool is_local = other->rank == ranks_this();
        if (!is_local &&
            (neighbour == neighbours->all || neighbour[-1].other.number != other->number)) {
            const NearbyBody *body = &self->bodies[self->body_count];
            self->bodies[self->body_count++] =
                nearby_body_of(self->cells, other->number, other->rank, other->index);
            count_bytes(self, GHOSTS, other->rank, body->cell);
        }
        Vec shifts[MOST_IMAGES];
        const int images =
            domain_images_near(domain, &boxes[neighbour->index].bounds, &other->bounds, 0, shifts);
        RESERVE(self->pairs, capacity, self->pair_count + images);
        for (int i = 0; i < images; i++)
            self->pairs[self->pair_count++] =
                (BodyPair){neighbour->index, is_local ? other->index : self->body_count - 1,
                           shifts[i], domain_layers_in(domain, shifts[i])};
    }
    qsort(self->pairs, (size_t)self->pair_count, sizeof(BodyPair), compare_body_pairs);
}

/* Pairs are symmetric, so each rank knows what to send without being asked. */
static void list_sent(NearbyCells *self, const Neighbours *neighbours) {
    const Cells *cells = self->cells;
    bool *wanted = NEW(bool, cells->count);
    for (const Neighbour *neighbour = neighbours->all, *end = neighbour + neighbours->count;
         neighbour < end;) {
        const int rank = neighbour->other.rank;
        CLEAR(wanted, cells->count);
        for (; neighbour < end && neighbour->other.rank == rank; neighbour++)
            wanted[neighbour->index] = rank != ranks_this();
        for (int m = 0; m < cells->count; m++)
            if (wanted[m]) {
                self->sent[self->sent_count++] = m;
                count_bytes(self, SENT, rank, cells->locals[m].cell);
            }
    }
    free(wanted);
}

static void lay_out(Packets *packets) {
    Message *messages = packets->messages;
    for (int r = 0; r < ranks_count(); r++)
        packets->bytes += messages[r].bytes;
    char *next = packets->buffer = NEW(char, (int64_t)packets->bytes);
    for (int r = 0; r < ranks_count(); next += messages[r++].bytes)
        messages[r] = (Message){r, next, messages[r].bytes};
}

static void set_body_pointers(const NearbyCells *self) {
    const Cells *cells = self->cells;
    size_t mesh = 0, field = 0;
    for (int k = 0; k < self->body_count; k++) {
        NearbyBody *body = &self->bodies[k];
        const ptrdiff_t padded = rings_padded(body->cell->sites.data);
        if (k < cells->count) {
            body->point = cells->locals[k].mesh.point;
            body->motion = cells->locals[k].motion;
            body->trial = cells->locals[k].trial;
            body->near_force = cells->locals[k].near_force;
        } else {
            body->point = (const void *)(self->meshes[GHOSTS].buffer + mesh + sizeof(Vec));
            body->motion = body->trial = (const void *)(self->fields[GHOSTS].buffer + field);
            body->near_force = self->near_force + field / sizeof(Quad);
            mesh += mesh_bytes(body->cell);
            field += field_bytes(body->cell);
        }
        body->normal = body->point + padded;
        body->force = body->point + 2 * padded;
    }
}

NearbyCells nearby_cells_find(const Cells *cells, double distance) {
    CellBox *boxes = NEW(CellBox, cells->count);
    EACH_LOCAL_CELL(cells, local)
        boxes[local->index] = (CellBox){
            bounds_grown(bounds_of(local->at_refresh, local->cell->sites.data), distance / 2),
            local->number, ranks_this(), local->index};
    const Domain domain = cells_domain_at_refresh(cells);
    const Neighbours neighbours = neighbours_find(&domain, boxes, cells->count);
    NearbyCells self = {cells, NEW(NearbyBody, cells->count + neighbours.count), cells->count,
                        .sent = NEW(int, neighbours.count)};
    for (int side = SENT; side <= GHOSTS; side++) {
        self.meshes[side].messages = NEW(Message, ranks_count());
        self.fields[side].messages = NEW(Message, ranks_count());
    }
    EACH_LOCAL_CELL(cells, local)
        self.bodies[local->index] =
            nearby_body_of(cells, local->number, ranks_this(), local->index);
    list_pairs(&self, &domain, boxes, &neighbours);
    list_sent(&self, &neighbours);
    for (int side = SENT; side <= GHOSTS; side++) {
        lay_out(&self.meshes[side]);
        lay_out(&self.fields[side]);
    }
    self.near_force = NEW(Quad, (int64_t)(self.fields[GHOSTS].bytes / sizeof(Quad)));
    set_body_pointers(&self);
    FREE_ALL(boxes, neighbours.all);
    return self;
}

void nearby_cells_free(NearbyCells *nearby) {
    for (int side = SENT; side <= GHOSTS; side++)
        FREE_ALL(nearby->meshes[side].messages, nearby->meshes[side].buffer,
                 nearby->fields[side].messages, nearby->fields[side].buffer);
    FREE_ALL(nearby->bodies, nearby->pairs, nearby->sent, nearby->near_force);
    *nearby = (NearbyCells){0};
}

static void exchange(const Packets *from, const Packets *to) {
    ranks_exchange(from->messages, ranks_count(), to->messages, ranks_count());
}

void nearby_cells_share(const NearbyCells *nearby) {
    const Cells *cells = nearby->cells;
    char *next = nearby->meshes[SENT].buffer;
    for (const int *m = nearby->sent; m < nearby->sent + nearby->sent_count; m++) {
        const LocalCell *local = &cells->locals[*m];
        next = mempcpy(next, &local->mesh.origin, sizeof(Vec));
        next = mempcpy(next, local->mesh.point, 3 * field_bytes(local->cell));
    }
    exchange(&nearby->meshes[SENT], &nearby->meshes[GHOSTS]);
    EACH_LOCAL_CELL(cells, local)
        nearby->bodies[local->index].origin = local->mesh.origin;
    for (NearbyBody *body = nearby->bodies + cells->count;
         body < nearby->bodies + nearby->body_count; body++)
        memcpy(&body->origin, (const char *)body->point - sizeof(Vec), sizeof(Vec));
}

static void share_field(const NearbyCells *nearby, bool is_trial) {
    char *next = nearby->fields[SENT].buffer;
    for (const int *m = nearby->sent; m < nearby->sent + nearby->sent_count; m++) {
        const LocalCell *local = &nearby->cells->locals[*m];
        next = mempcpy(next, is_trial ? local->trial : local->motion, field_bytes(local->cell));
    }
    exchange(&nearby->fields[SENT], &nearby->fields[GHOSTS]);
}

void nearby_cells_share_motion(const NearbyCells *nearby) {
    share_field(nearby, false);
}

void nearby_cells_share_trial(const NearbyCells *nearby) {
    share_field(nearby, true);
}

void nearby_cells_return_forces(const NearbyCells *nearby) {
    const Packets *ghosts = &nearby->fields[GHOSTS];
    memcpy(ghosts->buffer, nearby->near_force, ghosts->bytes);
    memset(nearby->near_force, 0, ghosts->bytes);
    exchange(ghosts, &nearby->fields[SENT]);
    const Quad *next = (const void *)nearby->fields[SENT].buffer;
    for (const int *m = nearby->sent; m < nearby->sent + nearby->sent_count; m++) {
        const LocalCell *local = &nearby->cells->locals[*m];
        for (int i = 0; i < rings_padded(local->cell->sites.data); i++)
            local->near_force[i] += *next++;
    }
}

void nearby_cells_crowding(const NearbyCells *nearby) {
    static const double REACH = 1.5;
    EACH_LOCAL_CELL(nearby->cells, local)
        local->crowding = 0;
    for (const BodyPair *pair = nearby->pairs; pair < nearby->pairs + nearby->pair_count; pair++) {
        LocalCell *local = &nearby->cells->locals[pair->local];
        const double own = sqrt(shape_area(local->cell) / (4 * M_PI)),
                     other = sqrt(shape_area(nearby->bodies[pair->body].cell) / (4 * M_PI));
        if (!body_pair_is_self(pair))
            local->crowding +=
                fmin(1, square(other / own)) *
                fmax(0, 1 - vec_norm(body_pair_offset(nearby, pair)) / (REACH * (own + other)));
    }
}

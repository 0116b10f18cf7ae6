#include "gaps/nearby_cells.h"

#include "base/memory.h"
#include "gaps/neighbours.h"

enum { LENT, COPIES };

static size_t field_bytes(const Cell *cell) {
    return (size_t)rings_padded(cell->sites.data) * sizeof(Quad);
}

/* A sheet is sent as its origin, and then its points, normals and forces. */
static size_t sheet_bytes(const Cell *cell) {
    return sizeof(Vec) + 3 * field_bytes(cell);
}

static void count_cell(const NearbyCells *self, int side, int rank, const Cell *cell) {
    self->sheets[side].messages[rank].bytes += sheet_bytes(cell);
    self->fields[side].messages[rank].bytes += field_bytes(cell);
}

static Host host_of(const Cells *cells, int number, int rank, int index) {
    const Cell *cell = &cells->problem->cells[number];
    return (Host){cell, rank, index, rings_of(cell->sites.data)};
}

static int compare_meetings(const void *first, const void *second) {
    const Meeting *a = first, *b = second;
    int order = a->member != b->member ? a->member - b->member : a->host - b->host;
    for (int axis = 0; axis < 3 && order == 0; axis++)
        order = (a->shift.at[axis] > b->shift.at[axis]) - (a->shift.at[axis] < b->shift.at[axis]);
    return order;
}

/* The pairs come sorted by the other cell, so each copy has a run of them. */
static void list_meetings(NearbyCells *self, const CellBox *boxes, const Neighbours *pairs) {
    int64_t capacity = 0;
    RESERVE(self->meetings, capacity, 1);
    for (const Neighbour *pair = pairs->all; pair < pairs->all + pairs->count; pair++) {
        const CellBox *other = &pair->other;
        const bool is_own = other->rank == ranks_own();
        if (!is_own && (pair == pairs->all || pair[-1].other.number != other->number)) {
            const Host *host = &self->hosts[self->host_count];
            self->hosts[self->host_count++] =
                host_of(self->cells, other->number, other->rank, other->index);
            count_cell(self, COPIES, other->rank, host->cell);
        }
        Vec shifts[MOST_IMAGES];
        const int images = domain_images_near(
            &self->cells->problem->domain, &boxes[pair->index].bounds, &other->bounds, 0, shifts);
        RESERVE(self->meetings, capacity, self->meeting_count + images);
        for (int i = 0; i < images; i++)
            self->meetings[self->meeting_count++] =
                (Meeting){pair->index, is_own ? other->index : self->host_count - 1, shifts[i]};
    }
    qsort(self->meetings, (size_t)self->meeting_count, sizeof(Meeting), compare_meetings);
}

/* Pairs go both ways, so each rank knows without asking what to lend. */
static void list_lent(NearbyCells *self, const Neighbours *pairs) {
    const Cells *cells = self->cells;
    bool *wanted = NEW(bool, cells->count);
    for (const Neighbour *pair = pairs->all, *end = pair + pairs->count; pair < end;) {
        const int rank = pair->other.rank;
        CLEAR(wanted, cells->count);
        for (; pair < end && pair->other.rank == rank; pair++)
            wanted[pair->index] = rank != ranks_own();
        for (int m = 0; m < cells->count; m++)
            if (wanted[m]) {
                self->lent[self->lent_count++] = m;
                count_cell(self, LENT, rank, cells->members[m].cell);
            }
    }
    free(wanted);
}

static void lay_out(Parcels *parcels) {
    Message *messages = parcels->messages;
    for (int r = 0; r < ranks_count(); r++)
        parcels->bytes += messages[r].bytes;
    char *next = parcels->buffer = NEW(char, (int64_t)parcels->bytes);
    for (int r = 0; r < ranks_count(); next += messages[r++].bytes)
        messages[r] = (Message){r, next, messages[r].bytes};
}

static void point_hosts(const NearbyCells *self) {
    const Cells *cells = self->cells;
    size_t sheet = 0, field = 0;
    for (int k = 0; k < self->host_count; k++) {
        Host *host = &self->hosts[k];
        const ptrdiff_t padded = rings_padded(host->cell->sites.data);
        if (k < cells->count) {
            host->point = cells->members[k].sheet.point;
            host->motion = cells->members[k].motion;
            host->trial = cells->members[k].trial;
            host->pushed = cells->members[k].pushed;
        } else {
            host->point = (const void *)(self->sheets[COPIES].buffer + sheet + sizeof(Vec));
            host->motion = host->trial = (const void *)(self->fields[COPIES].buffer + field);
            host->pushed = self->pushed + field / sizeof(Quad);
            sheet += sheet_bytes(host->cell);
            field += field_bytes(host->cell);
        }
        host->normal = host->point + padded;
        host->force = host->point + 2 * padded;
    }
}

NearbyCells nearby_cells_find(const Cells *cells, double distance) {
    CellBox *boxes = NEW(CellBox, cells->count);
    EACH_MEMBER(cells, member)
        boxes[member->index] = (CellBox){
            bounds_grown(bounds_of(member->at_refresh, member->cell->sites.data), distance / 2),
            member->number, ranks_own(), member->index};
    const Neighbours pairs = neighbours_find(&cells->problem->domain, boxes, cells->count);
    NearbyCells self = {cells, NEW(Host, cells->count + pairs.count), cells->count,
                        .lent = NEW(int, pairs.count)};
    for (int side = LENT; side <= COPIES; side++) {
        self.sheets[side].messages = NEW(Message, ranks_count());
        self.fields[side].messages = NEW(Message, ranks_count());
    }
    EACH_MEMBER(cells, member)
        self.hosts[member->index] = host_of(cells, member->number, ranks_own(), member->index);
    list_meetings(&self, boxes, &pairs);
    list_lent(&self, &pairs);
    for (int side = LENT; side <= COPIES; side++) {
        lay_out(&self.sheets[side]);
        lay_out(&self.fields[side]);
    }
    self.pushed = NEW(Quad, (int64_t)(self.fields[COPIES].bytes / sizeof(Quad)));
    point_hosts(&self);
    FREE_ALL(boxes, pairs.all);
    return self;
}

void nearby_cells_free(NearbyCells *nearby) {
    for (int side = LENT; side <= COPIES; side++)
        FREE_ALL(nearby->sheets[side].messages, nearby->sheets[side].buffer,
                 nearby->fields[side].messages, nearby->fields[side].buffer);
    FREE_ALL(nearby->hosts, nearby->meetings, nearby->lent, nearby->pushed);
    *nearby = (NearbyCells){0};
}

static void exchange(const Parcels *from, const Parcels *to) {
    ranks_exchange(from->messages, ranks_count(), to->messages, ranks_count());
}

void nearby_cells_share(const NearbyCells *nearby) {
    const Cells *cells = nearby->cells;
    char *next = nearby->sheets[LENT].buffer;
    for (const int *m = nearby->lent; m < nearby->lent + nearby->lent_count; m++) {
        const Member *member = &cells->members[*m];
        next = mempcpy(next, &member->sheet.origin, sizeof(Vec));
        next = mempcpy(next, member->sheet.point, 3 * field_bytes(member->cell));
    }
    exchange(&nearby->sheets[LENT], &nearby->sheets[COPIES]);
    EACH_MEMBER(cells, member)
        nearby->hosts[member->index].origin = member->sheet.origin;
    for (Host *host = nearby->hosts + cells->count; host < nearby->hosts + nearby->host_count;
         host++)
        memcpy(&host->origin, (const char *)host->point - sizeof(Vec), sizeof(Vec));
}

static void share_field(const NearbyCells *nearby, bool is_trial) {
    char *next = nearby->fields[LENT].buffer;
    for (const int *m = nearby->lent; m < nearby->lent + nearby->lent_count; m++) {
        const Member *member = &nearby->cells->members[*m];
        next = mempcpy(next, is_trial ? member->trial : member->motion, field_bytes(member->cell));
    }
    exchange(&nearby->fields[LENT], &nearby->fields[COPIES]);
}

void nearby_cells_share_motion(const NearbyCells *nearby) {
    share_field(nearby, false);
}

void nearby_cells_share_trial(const NearbyCells *nearby) {
    share_field(nearby, true);
}

void nearby_cells_return_pushes(const NearbyCells *nearby) {
    const Parcels *copies = &nearby->fields[COPIES];
    memcpy(copies->buffer, nearby->pushed, copies->bytes);
    memset(nearby->pushed, 0, copies->bytes);
    exchange(copies, &nearby->fields[LENT]);
    const Quad *next = (const void *)nearby->fields[LENT].buffer;
    for (const int *m = nearby->lent; m < nearby->lent + nearby->lent_count; m++) {
        const Member *member = &nearby->cells->members[*m];
        for (int i = 0; i < rings_padded(member->cell->sites.data); i++)
            member->pushed[i] += *next++;
    }
}

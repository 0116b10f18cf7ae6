#include "gaps/nearby_cells.h"

#include "base/memory.h"
#include "gaps/neighbours.h"

/* What goes before a cell's points, normals and forces in a message. */
typedef struct {
    Vec origin;
    double mobility;
} Heading;

static size_t array_bytes(const Cell *cell) {
    return 3 * (size_t)rings_padded(cell->sites.data) * sizeof(Quad);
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
            self->receives[other->rank].bytes += sizeof(Heading) + array_bytes(host->cell);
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
                self->sends[rank].bytes += sizeof(Heading) + array_bytes(cells->members[m].cell);
            }
    }
    free(wanted);
}

static char *lay_out(Message *messages) {
    size_t total = 0;
    for (int r = 0; r < ranks_count(); r++)
        total += messages[r].bytes;
    char *buffer = NEW(char, (int64_t)total), *next = buffer;
    for (int r = 0; r < ranks_count(); next += messages[r++].bytes)
        messages[r] = (Message){r, next, messages[r].bytes};
    return buffer;
}

NearbyCells nearby_cells_find(const Cells *cells, double distance) {
    CellBox *boxes = NEW(CellBox, cells->count);
    EACH_MEMBER(cells, member)
        boxes[member->index] = (CellBox){
            bounds_grown(bounds_of(member->at_refresh, member->cell->sites.data), distance / 2),
            member->number, ranks_own(), member->index};
    const Neighbours pairs = neighbours_find(&cells->problem->domain, boxes, cells->count);
    NearbyCells self = {cells,
                        NEW(Host, cells->count + pairs.count),
                        cells->count,
                        .lent = NEW(int, pairs.count),
                        .sends = NEW(Message, ranks_count()),
                        .receives = NEW(Message, ranks_count())};
    EACH_MEMBER(cells, member)
        self.hosts[member->index] = host_of(cells, member->number, ranks_own(), member->index);
    list_meetings(&self, boxes, &pairs);
    list_lent(&self, &pairs);
    self.outgoing = lay_out(self.sends);
    self.incoming = lay_out(self.receives);
    FREE_ALL(boxes, pairs.all);
    return self;
}

void nearby_cells_free(NearbyCells *nearby) {
    FREE_ALL(nearby->hosts, nearby->meetings, nearby->lent, nearby->sends, nearby->receives,
             nearby->outgoing, nearby->incoming);
    *nearby = (NearbyCells){0};
}

static void point_to(Host *host, Heading heading, const Quad *arrays) {
    const ptrdiff_t padded = rings_padded(host->cell->sites.data);
    host->origin = heading.origin;
    host->mobility = heading.mobility;
    host->point = arrays;
    host->normal = arrays + padded;
    host->force = arrays + 2 * padded;
}

void nearby_cells_share(const NearbyCells *nearby, const double *mobilities) {
    const Cells *cells = nearby->cells;
    char *next = nearby->outgoing;
    for (const int *m = nearby->lent; m < nearby->lent + nearby->lent_count; m++) {
        const Member *member = &cells->members[*m];
        next = mempcpy(next, &(Heading){member->sheet.origin, mobilities[*m]}, sizeof(Heading));
        next = mempcpy(next, member->sheet.point, array_bytes(member->cell));
    }
    ranks_exchange(nearby->sends, ranks_count(), nearby->receives, ranks_count());
    EACH_MEMBER(cells, member)
        point_to(&nearby->hosts[member->index],
                 (Heading){member->sheet.origin, mobilities[member->index]}, member->sheet.point);
    next = nearby->incoming;
    for (Host *host = nearby->hosts + cells->count; host < nearby->hosts + nearby->host_count;
         host++) {
        const Heading *heading = (const void *)next;
        point_to(host, *heading, (const void *)(heading + 1));
        next += sizeof(Heading) + array_bytes(host->cell);
    }
}

#include "rigid/surfaces.h"

#include "base/memory.h"

static void add_cell(Surfaces *self, const Cells *cells, const LocalCell *local, int first,
                     Vec *shape) {
    const int count = local->cell->sites.data;
    RigidCell *rigid = &self->cells[self->cell_count++];
    *rigid = (RigidCell){
        {local->cell, count, self->position + first, self->normal + first, self->area + first},
        first,
        local,
        &cells->passages[local->index],
        cells->applied ? cells->applied + cells_first_site(cells, local) : NULL};
    if (isnan(shape->x))
        COPY(shape, local->position, count);
    COPY(rigid->body.position, shape, count);
    rigid_body_measure(&rigid->body);
    links_add_cell(&self->links,
                   (SurfacePoints){count, shape, rigid->body.normal, rigid->body.area});
}

static void add_wall(Surfaces *self, const WallPoints *points, const Surfaces *earlier) {
    const Wall *wall = points->wall;
    self->piece = NEW(int, self->count - self->wall_first);
    if (earlier) {
        links_copy_wall(&self->links, &earlier->links, earlier->wall_first);
        COPY(self->piece, earlier->piece, self->count - self->wall_first);
    }
    const SurfacePoints cloud = {wall_is_rigid(wall) ? wall->count : 0, wall->anchor, wall->normal,
                                 wall->area};
    self->pieces =
        earlier ? earlier->pieces : links_add_wall(&self->links, cloud, points->owner, self->piece);
    self->piece_area = NEW(double, self->pieces);
    self->piece_sum = NEW(double, self->pieces);
    for (int i = self->wall_first; i < self->count; i++) {
        const int point = points->index[i - self->wall_first];
        self->position[i] = wall->anchor[point];
        self->normal[i] = wall->normal[point];
        self->area[i] = wall->area[point];
        self->piece_area[self->piece[i - self->wall_first]] += self->area[i];
    }
    ranks_sum(self->piece_area, self->pieces);
}

Surfaces surfaces_new(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                      Vec *shape, const Surfaces *earlier) {
    int sites = 0;
    for (int m = 0; m < cells->count; m++)
        sites += place_count_in_cell(PLACE_RIGID_SITE, cells->locals[m].cell);
    const int count = sites + (wall_is_rigid(wall->wall) ? wall->count : 0);
    Surfaces self = {cells->problem,
                     cells->with,
                     count,
                     sites,
                     NEW(Vec, count),
                     NEW(Vec, count),
                     NEW(double, count),
                     NEW(RigidCell, cells->count),
                     .links = links_new(&cells->problem->domain),
                     .network = network,
                     .wall_index = wall->index};
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++)
        if (cell_is_rigid(local->cell))
            add_cell(&self, cells, local, self.links.count, shape + self.links.count);
    add_wall(&self, wall, earlier);
    surfaces_place(&self);
    return self;
}

void surfaces_free(Surfaces *surfaces) {
    links_free(&surfaces->links);
    FREE_ALL(surfaces->position, surfaces->normal, surfaces->area, surfaces->cells, surfaces->piece,
             surfaces->piece_area, surfaces->piece_sum);
}

void surfaces_place(Surfaces *surfaces) {
    for (RigidCell *rigid = surfaces->cells; rigid < surfaces->cells + surfaces->cell_count;
         rigid++) {
        COPY(rigid->body.position, rigid->local->position, rigid->body.count);
        rigid_body_measure(&rigid->body);
    }
}

static Twist project_cell(const RigidCell *rigid, Vec *values) {
    const RigidBody *body = &rigid->body;
    if (rigid->passage->opening) {
        CLEAR(values, body->count);
        return (Twist){0};
    }
    double outward = 0;
    for (int i = 0; i < body->count; i++)
        outward += body->area[i] * vec_dot(values[i], body->normal[i]);
    for (int i = 0; i < body->count; i++)
        values[i] = vec_step(values[i], -outward / body->total_area, body->normal[i]);
    if (!rigid_cell_is_free(rigid))
        return (Twist){0};
    const Twist twist = rigid_body_fit(body, values);
    rigid_body_add_twist(body, -1, twist, values);
    return twist;
}

/* Neighbouring points are mostly of one piece, so the sum stays in a register until the piece
 * changes. */
static void project_wall(const Surfaces *self, Vec *values) {
    const int first = self->wall_first;
    double *inward = self->piece_sum;
    CLEAR(inward, self->pieces);
    for (int i = first; i < self->count;) {
        const int piece = self->piece[i - first];
        double sum = 0;
        for (; i < self->count && self->piece[i - first] == piece; i++)
            sum += self->area[i] * vec_dot(values[i], self->normal[i]);
        inward[piece] += sum;
    }
    ranks_sum(inward, self->pieces);
    for (int p = 0; p < self->pieces; p++)
        inward[p] /= self->piece_area[p];
    for (int i = first; i < self->count; i++)
        values[i] = vec_step(values[i], -inward[self->piece[i - first]], self->normal[i]);
}

void surfaces_project(const Surfaces *surfaces, Vec *values, Twist *twists) {
    for (int c = 0; c < surfaces->cell_count; c++) {
        const Twist twist = project_cell(&surfaces->cells[c], values + surfaces->cells[c].first);
        if (twists)
            twists[c] = twist;
    }
    if (surfaces->pieces > 0)
        project_wall(surfaces, values);
}

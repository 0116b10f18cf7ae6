#include "gaps/flat_gaps.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"

/* The sum of the cosines from a gap's direction to the two inward normals, above which the gap lies
 * inside both cells. */
static const double REVERSED = 0.7;

/* A nearby body's sites, edges or triangles that have a marked corner, with bounding spheres. */
typedef struct {
    const NearbyBody *body;
    Quad offset; /* added to the body's points */
    int corners, count;
    int (*site)[3];
    real *x, *y, *z, *radius;
} Elements;

static Elements elements_new(ptrdiff_t capacity) {
    real *all = NEW(real, 4 * capacity);
    return (Elements){.site = (int(*)[3])NEW(int, 3 * capacity),
                      all,
                      all + capacity,
                      all + 2 * capacity,
                      all + 3 * capacity};
}

KERNEL void add_element(Elements *self, const int *sites, int corners) {
    const Quad *point = self->body->point;
    const int n = self->count++;
    Quad centre = {0};
    real farthest = 0;
    for (int k = 0; k < corners; k++)
        centre += point[self->site[n][k] = sites[k]] / (real)corners;
    for (int k = 0; k < corners; k++) {
        const Quad arm = point[sites[k]] - centre, squares = arm * arm;
        const real squared = squares[0] + squares[1] + squares[2];
        farthest = squared > farthest ? squared : farthest;
    }
    centre += self->offset;
    self->x[n] = centre[0];
    self->y[n] = centre[1];
    self->z[n] = centre[2];
    self->radius[n] = real_sqrt(farthest);
}

static void list_elements(Elements *self, int corners, const bool *marked) {
    const int count = self->body->rings->count;
    const int(*ends)[2] = sites_edges(count).ends;
    const Triangle *triangles = sites_triangles(count);
    self->corners = corners;
    self->count = 0;
    for (int i = 0; corners == 1 && i < count; i++)
        if (marked[i])
            add_element(self, &i, 1);
    for (int e = 0; corners == 2 && e < sites_edge_count(count); e++)
        if (marked[ends[e][0]] | marked[ends[e][1]])
            add_element(self, ends[e], 2);
    for (int t = 0; corners == 3 && t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        if (marked[corner[0]] | marked[corner[1]] | marked[corner[2]])
            add_element(self, corner, 3);
    }
}

/* Sets is_near[n] to whether element n's bounding sphere comes within `radius` of `point`. */
static void find_near(const Elements *self, Quad point, real radius, bool *restrict is_near) {
    const real *x = self->x, *y = self->y, *z = self->z, *radii = self->radius;
    for (int n = 0, count = self->count; n < count; n++)
        is_near[n] = (x[n] - point[0]) * (x[n] - point[0]) + (y[n] - point[1]) * (y[n] - point[1]) +
                         (z[n] - point[2]) * (z[n] - point[2]) <
                     (radii[n] + radius) * (radii[n] + radius);
}

/* Sets the weights of the closest points of two edges, or returns false unless both are interior.
 * Otherwise one is an end point, and its gap to a triangle stands for this gap. */
static bool closest_on_edges(const Vec a[2], const Vec b[2], Vec *on_a, Vec *on_b) {
    const Vec u = vec_sub(a[1], a[0]), v = vec_sub(b[1], b[0]), apart = vec_sub(b[0], a[0]),
              across = vec_cross(u, v), lever = vec_cross(across, apart);
    const double denominator = vec_dot(across, across), s = vec_dot(lever, v),
                 t = vec_dot(lever, u);
    if (!(s > 0 && s < denominator && t > 0 && t < denominator))
        return false;
    *on_a = vec(1 - s / denominator, s / denominator, 0);
    *on_b = vec(1 - t / denominator, t / denominator, 0);
    return true;
}

/* Measures the gap between two elements that have four corners in all. Returns whether it is within
 * `distance`. */
static bool measure_gap(const Vec own[3], const Vec far[3], double distance, FlatGap *gap) {
    gap->own.weight = gap->far.weight = vec(1, 0, 0);
    if (gap->own.corners == 1)
        gap->far.weight = nearest_in_triangle(far, own[0]);
    else if (gap->own.corners == 3)
        gap->own.weight = nearest_in_triangle(own, far[0]);
    else if (!closest_on_edges(own, far, &gap->own.weight, &gap->far.weight))
        return false;
    Vec apart = vec(0, 0, 0);
    for (int k = 0; k < gap->own.corners; k++)
        apart = vec_step(apart, gap->own.weight.at[k], own[k]);
    for (int k = 0; k < gap->far.corners; k++)
        apart = vec_step(apart, -gap->far.weight.at[k], far[k]);
    gap->gap = vec_norm(apart);
    gap->away = vec_scale(1 / gap->gap, apart);
    return gap->gap > 0 && gap->gap < distance;
}

static bool share_a_site(const int *a, int corners, const int *b) {
    bool shares = false;
    for (int j = 0; j < corners; j++)
        for (int k = 0; k < 4 - corners; k++)
            shares |= a[j] == b[k];
    return shares;
}

/* The search of one BodyPair. Positions are relative to the far body's origin. */
typedef struct {
    const BodyPair *pair;
    Elements own, far;
    const bool *marked;
    bool *is_near, *overlaps; /* for the far sites, and the far elements */
    double *longest_edges;    /* of each nearby body, computed on first use */
    double distance, sliding;
    FlatGaps *gaps;
} Search;

static BodyPoint end_of(const Elements *elements, int n, int body, Vec points[3]) {
    BodyPoint end = {body, elements->corners};
    for (int k = 0; k < end.corners; k++)
        points[k] =
            quad_vec(elements->body->point[end.site[k] = elements->site[n][k]] + elements->offset);
    return end;
}

static Vec normal_at(const NearbyBody *body, const BodyPoint *end) {
    Vec sum = vec(0, 0, 0);
    for (int k = 0; k < end->corners; k++)
        sum = vec_step(sum, end->weight.at[k], quad_vec(body->normal[end->site[k]]));
    return sum;
}

/* Where one cell lies in a concavity of another, their flat triangles may cross though their curved
 * surfaces do not. Contact must not keep such a pair crossed. */
static bool is_reversed(const Search *self, const FlatGap *gap) {
    return !body_pair_is_self(self->pair) &&
           vec_dot(gap->away, vec_sub(normal_at(self->own.body, &gap->own),
                                      normal_at(self->far.body, &gap->far))) > REVERSED;
}

static void add_gap_if_near(const Search *self, int a, int b) {
    Vec own[3], far[3];
    FlatGap gap = {end_of(&self->own, a, self->pair->local, own),
                   end_of(&self->far, b, self->pair->body, far), .sliding = self->sliding};
    if (!measure_gap(own, far, self->distance, &gap) || is_reversed(self, &gap))
        return;
    RESERVE(self->gaps->all, self->gaps->capacity, self->gaps->count + 1);
    self->gaps->all[self->gaps->count++] = gap;
}

static void pair_elements(const Search *self) {
    const Elements *own = &self->own, *far = &self->far;
    const bool is_self = body_pair_is_self(self->pair), *end = self->overlaps + far->count;
    for (int a = 0; a < own->count; a++) {
        find_near(far, (Quad){own->x[a], own->y[a], own->z[a]},
                  own->radius[a] + (real)self->distance, self->overlaps);
        for (const bool *at = self->overlaps; (at = memchr(at, true, (size_t)(end - at))); at++)
            if (!(is_self &&
                  share_a_site(own->site[a], own->corners, far->site[at - self->overlaps])))
                add_gap_if_near(self, a, (int)(at - self->overlaps));
    }
}

/* Marks the far sites within a radius of any local element, and returns whether there are any. */
static bool mark_near(const Search *self, double radius) {
    const Elements *own = &self->own;
    const NearbyBody *body = self->far.body;
    for (int i = 0; i < body->rings->count; i += LANES) {
        const Triple points = quads_load(body->point + i).v;
        Lanes least = lanes_of(INFINITY);
        for (int a = 0; a < own->count; a++) {
            const Triple apart = {points.x - own->x[a], points.y - own->y[a], points.z - own->z[a]};
            least = lanes_min(least, triple_dot(apart, apart));
        }
        for (int lane = 0; lane < LANES; lane++)
            self->is_near[i + lane] = least[lane] < (real)(radius * radius);
    }
    return memchr(self->is_near, true, (size_t)body->rings->count);
}

static double longest_edge(const Search *self, const NearbyCells *nearby, int number) {
    const NearbyBody *body = &nearby->bodies[number];
    if (self->longest_edges[number] > 0)
        return self->longest_edges[number];
    Lanes most = {0};
    for (int b = 0; b < body->rings->blocks; b++) {
        Quads spoke[MOST_SLOTS + 1];
        const Triple sites = quads_load(body->point + (ptrdiff_t)b * LANES).v;
        for (int j = rings_gather(body->rings, b, body->point, sites, spoke); j > 0; j--)
            most = lanes_max(most, triple_dot(spoke[j].v, spoke[j].v));
    }
    for (int lane = 0; lane < LANES; lane++)
        self->longest_edges[number] = fmax(self->longest_edges[number], sqrt(most[lane]));
    return self->longest_edges[number];
}

/* No point of a triangle is farther from all its corners than its longest edge over sqrt(3). */
static void search_pair(Search *self, const NearbyCells *nearby, const BodyPair *pair) {
    const Cell *cell = self->own.body->cell;
    self->pair = pair;
    self->sliding = body_pair_sliding(nearby, pair);
    self->far.body = &nearby->bodies[pair->body];
    if ((body_pair_is_self(pair) && cell_is_rigid(cell)) ||
        (cell->motion == MOTION_FIXED && self->far.body->cell->motion == MOTION_FIXED))
        return;
    self->own.offset = quad_of(body_pair_offset(nearby, pair), 0);
    list_elements(&self->own, 1, self->marked);
    if (!mark_near(self, longest_edge(self, nearby, pair->local) + self->distance +
                             longest_edge(self, nearby, pair->body) / sqrt(3)))
        return;
    for (int corners = 1; corners <= 3; corners++) {
        list_elements(&self->own, corners, self->marked);
        list_elements(&self->far, 4 - corners, self->is_near);
        pair_elements(self);
    }
}

void flat_gaps_find(const NearbyCells *nearby, Marks marks, double reach, FlatGaps *gaps) {
    ptrdiff_t most = 0;
    for (int k = 0; k < nearby->body_count; k++)
        most = max_int((int)most, rings_padded(nearby->bodies[k].rings->count));
    Search self = {.own = elements_new(3 * most),
                   .far = elements_new(3 * most),
                   .is_near = NEW(bool, most),
                   .overlaps = NEW(bool, 3 * most),
                   .longest_edges = NEW(double, nearby->body_count),
                   .gaps = gaps};
    gaps->count = 0;
    for (int m = 0; m < nearby->pair_count; m++) {
        const LocalCell *local = &nearby->cells->locals[nearby->pairs[m].local];
        self.own.body = &nearby->bodies[local->index];
        self.marked = (body_pair_is_self(&nearby->pairs[m]) ? marks.own : marks.others) +
                      cells_first_site(nearby->cells, local);
        self.distance = reach * sqrt(local->mesh.area / local->cell->sites.data);
        if (memchr(self.marked, true, (size_t)local->cell->sites.data))
            search_pair(&self, nearby, &nearby->pairs[m]);
    }
    FREE_ALL(self.is_near, self.overlaps, self.longest_edges, self.own.site, self.own.x,
             self.far.site, self.far.x);
}

#include "gaps/creases.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "search/bins.h"
#include "search/nearest.h"

/* The length of the mean normal of a site's triangles at which a crease starts, and is sharp. */
static const double BLUNT = 0.85, SHARP = 0.72;

/* In the sites' spacings: the longest edge of a membrane that is stretched 2.5 times. */
static const double LONGEST_EDGE = 2.7;

/* A site, an edge or a triangle. */
typedef struct {
    int site[3];
    double radius; /* about its centre */
} Element;

/* Those of a host that have so many corners, of which one is marked. */
typedef struct {
    const Host *host;
    Vec offset; /* of its points */
    int corners, count;
    Element *all;
    Vec *centres;
    double radius; /* the largest */
} Elements;

static double sharpness_of(const Host *host, int site) {
    return clamp((BLUNT - host->normal[site][3] / host->point[site][3]) / (BLUNT - SHARP), 0, 1);
}

static void corners_of(const Elements *elements, const Element *element, Vec points[3]) {
    for (int k = 0; k < elements->corners; k++)
        points[k] = vec_add(quad_vec(elements->host->point[element->site[k]]), elements->offset);
}

static void add_element(Elements *self, const int *sites) {
    Element *element = &self->all[self->count];
    Vec points[3];
    *element = (Element){{0}};
    COPY(element->site, sites, self->corners);
    corners_of(self, element, points);
    const Vec centre = self->centres[self->count++] = vec_mean(points, self->corners);
    for (int k = 0; k < self->corners; k++)
        element->radius = fmax(element->radius, vec_distance(points[k], centre));
    self->radius = fmax(self->radius, element->radius);
}

static void list_elements(Elements *self, int corners, const bool *marked) {
    const int count = self->host->rings->count;
    const Edges edges = sites_edges(count);
    const Triangle *triangles = sites_triangles(count);
    *self = (Elements){self->host, self->offset, corners, 0, self->all, self->centres};
    for (int i = 0; corners == 1 && i < count; i++)
        if (marked[i])
            add_element(self, &i);
    for (int e = 0; corners == 2 && e < sites_edge_count(count); e++)
        if (marked[edges.ends[e][0]] || marked[edges.ends[e][1]])
            add_element(self, edges.ends[e]);
    for (int t = 0; corners == 3 && t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        if (marked[corner[0]] || marked[corner[1]] || marked[corner[2]])
            add_element(self, corner);
    }
}

/* The weights of the nearest points, if both lie within their edges. Otherwise one is an end, whose
 * gap to a triangle stands for this one. */
static bool cross_edges(const Vec a[2], const Vec b[2], Vec *on_a, Vec *on_b) {
    const Vec u = vec_sub(a[1], a[0]), v = vec_sub(b[1], b[0]), apart = vec_sub(b[0], a[0]),
              across = vec_cross(u, v), lever = vec_cross(across, apart);
    const double whole = vec_dot(across, across), s = vec_dot(lever, v), t = vec_dot(lever, u);
    if (!(s > 0 && s < whole && t > 0 && t < whole))
        return false;
    *on_a = vec(1 - s / whole, s / whole, 0);
    *on_b = vec(1 - t / whole, t / whole, 0);
    return true;
}

/* Two elements whose corners number four. Returns whether they are within the distance. */
static bool measure(const Vec own[3], const Vec far[3], double distance, CreaseGap *gap) {
    gap->own.weight = gap->far.weight = vec(1, 0, 0);
    if (gap->own.corners == 1)
        gap->far.weight = nearest_in_triangle(far, own[0]);
    else if (gap->own.corners == 3)
        gap->own.weight = nearest_in_triangle(own, far[0]);
    else if (!cross_edges(own, far, &gap->own.weight, &gap->far.weight))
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

static bool share_a_site(const Element *a, int corners, const Element *b) {
    bool shares = false;
    for (int j = 0; j < corners; j++)
        for (int k = 0; k < 4 - corners; k++)
            shares |= a->site[j] == b->site[k];
    return shares;
}

/* One meeting's search. The far host's origin is that of both. */
typedef struct {
    const Meeting *meeting;
    Elements own, far;
    double distance;
    CreaseGaps *gaps;
} Search;

static void try_pair(const Search *self, const Element *a, const Element *b) {
    CreaseGap gap = {
        {self->meeting->member, self->own.corners, {a->site[0], a->site[1], a->site[2]}},
        {self->meeting->host, self->far.corners, {b->site[0], b->site[1], b->site[2]}}};
    Vec own[3], far[3];
    corners_of(&self->own, a, own);
    corners_of(&self->far, b, far);
    if (!measure(own, far, self->distance, &gap))
        return;
    for (int k = 0; k < self->own.corners; k++)
        gap.sharpness = fmax(gap.sharpness, sharpness_of(self->own.host, a->site[k]));
    RESERVE(self->gaps->all, self->gaps->capacity, self->gaps->count + 1);
    self->gaps->all[self->gaps->count++] = gap;
}

static void pair_elements(const Search *self) {
    const Elements *own = &self->own, *far = &self->far;
    const bool itself = meeting_is_with_itself(self->meeting);
    Bins bins = bins_new(far->centres, far->count, own->radius + far->radius + self->distance);
    for (int a = 0; a < own->count; a++) {
        BinRun runs[BIN_RUNS];
        for (int r = bins_around(&bins, own->centres[a], runs) - 1; r >= 0; r--)
            for (const int *b = runs[r].from; b < runs[r].to; b++) {
                const Vec apart = vec_sub(own->centres[a], far->centres[*b]);
                if (vec_dot(apart, apart) <
                        square(own->all[a].radius + far->all[*b].radius + self->distance) &&
                    !(itself && share_a_site(&own->all[a], own->corners, &far->all[*b])))
                    try_pair(self, &own->all[a], &far->all[*b]);
            }
    }
    bins_free(&bins);
}

/* Marks the far sites within a radius of any of the own elements' centres. */
static bool mark_near(const Search *self, double radius, bool *marked) {
    const Host *host = self->far.host;
    bool any = false;
    for (int i = 0; i < host->rings->count; i += LANES) {
        const Triple points = quads_load(host->point + i).v;
        Lanes least = lanes_of(INFINITY);
        for (int a = 0; a < self->own.count; a++) {
            const Triple apart = triple_sub(points, triple_of(self->own.centres[a]));
            least = lanes_min(least, triple_dot(apart, apart));
        }
        for (int lane = 0; lane < LANES; lane++)
            any |= marked[i + lane] =
                i + lane < host->rings->count && least[lane] < (real)(radius * radius);
    }
    return any;
}

void creases_find(const NearbyCells *nearby, double reach, CreaseGaps *gaps) {
    int most = 0;
    for (int k = 0; k < nearby->host_count; k++)
        most = max_int(most, rings_padded(nearby->hosts[k].rings->count));
    const int64_t room = 3 * (int64_t)most;
    bool *creased = NEW(bool, most), *near = NEW(bool, most);
    Search self = {.own = {.all = NEW(Element, room), .centres = NEW(Vec, room)},
                   .far = {.all = NEW(Element, room), .centres = NEW(Vec, room)},
                   .gaps = gaps};
    gaps->count = 0;
    bool any = false;
    for (int m = 0; m < nearby->meeting_count; m++) {
        const Meeting *meeting = self.meeting = &nearby->meetings[m];
        const Host *own = self.own.host = &nearby->hosts[meeting->member],
                   *far = self.far.host = &nearby->hosts[meeting->host];
        if (m == 0 || meeting->member != meeting[-1].member) {
            any = false;
            for (int i = 0; i < own->rings->count; i++)
                any |= creased[i] = own->normal[i][3] < (real)BLUNT * own->point[i][3];
        }
        if (!any || (meeting_is_with_itself(meeting) && cell_is_rigid(own->cell)) ||
            (own->cell->motion == MOTION_FIXED && far->cell->motion == MOTION_FIXED))
            continue;
        const double spacing =
            sqrt(nearby->cells->members[meeting->member].sheet.area / own->rings->count);
        self.distance = reach * spacing;
        self.own.offset = meeting_offset(nearby, meeting);
        list_elements(&self.own, 1, creased);
        if (!mark_near(&self, LONGEST_EDGE * spacing + self.distance, near))
            continue;
        for (int corners = 1; corners <= 3; corners++) {
            list_elements(&self.own, corners, creased);
            list_elements(&self.far, 4 - corners, near);
            pair_elements(&self);
        }
    }
    FREE_ALL(creased, near, self.own.all, self.own.centres, self.far.all, self.far.centres);
}

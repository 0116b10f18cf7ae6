#include "solutes/membrane_cut.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/shape.h"

/* Positions are in units of 2^-BITS spacings, from the centre of a grid cell. */
enum { BITS = 10, UNIT = 1 << BITS };

/* In grid spacings: the distance of a grid cell with no crossing beside it. No face of it is cut.
 */
static const double UNCUT = 0.8;

/* In radii: a cell that is longer has diverged, and the step will be taken again. */
static const double LONGEST_CELL = 100;

/* For each grid cell. From its high bits down, `nearest` has a crossing's distance along the line,
 * that to its plane, and its cell, so the least is the nearest crossing's. `winding` is the change
 * along y of the number of cells that hold the grid cell, plus SUM_UNIT times that of the sum of
 * their numbers. */
typedef struct Crossings {
    uint64_t *nearest;
    int32_t *winding;
} Crossings;

enum { SUM_UNIT = 256 };

static double flat_scale(const Cell *cell) {
    Vec *points = shape_points(cell);
    const double flat = surface_flat_volume(points, cell->sites.data);
    free(points);
    return cbrt(shape_volume(cell) / flat);
}

MembraneCut membrane_cut_new(const Problem *problem, const Grid *grid) {
    const MembraneCut self = {problem,
                              grid,
                              grid_new_field(grid),
                              grid_new_field(grid),
                              NEW(double, problem->cell_count),
                              NEW(Crossings, 1)};
    *self.crossings = (Crossings){NEW(uint64_t, grid->size), NEW(int32_t, grid->size)};
    for (ptrdiff_t i = -grid->origin; i < grid->size - grid->origin; i++) {
        self.distance[i] = (real)UNCUT;
        self.owner[i] = NO_OWNER;
        self.crossings->nearest[grid->origin + i] = UINT64_MAX;
    }
    const Cell *cells = problem->cells;
    for (int c = 0; c < problem->cell_count; c++)
        self.scale[c] = c > 0 && cell_has_shape_of(&cells[c], &cells[c - 1])
                            ? self.scale[c - 1]
                            : flat_scale(&cells[c]);
    return self;
}

void membrane_cut_free(MembraneCut *cut) {
    grid_free_field(cut->grid, cut->distance);
    grid_free_field(cut->grid, cut->owner);
    FREE_ALL(cut->scale, cut->crossings->nearest, cut->crossings->winding, cut->crossings,
             cut->packet);
}

/* An image of a local cell that reaches a rank's column. */
typedef struct {
    const LocalCell *local;
    int rank;
    Vec centre, shift;
} Image;

typedef struct {
    Image *all;
    int64_t count, capacity;
} ImageList;

static Span parts_within(const Grid *grid, int axis, double low, double high) {
    const int n = grid->n[axis], parts = grid->parts[axis],
              first = span_owner(n, parts, (int)clamp(low / grid->h, 0, n - 1));
    return (Span){first, span_owner(n, parts, (int)clamp(high / grid->h, 0, n - 1)) - first + 1};
}

static void list_images(const Grid *grid, const Domain *domain, const LocalCell *local,
                        ImageList *list) {
    const Bounds box = {vec(0, 0, 0), domain_size(domain)},
                 bounds =
                     bounds_grown(bounds_of(local->position, local->cell->sites.data), 2 * grid->h);
    const Vec centre = vec_mean(local->position, local->cell->sites.data);
    if (!(vec_norm(bounds_extent(&bounds)) < LONGEST_CELL * (local->cell->radius + grid->h)) ||
        !isfinite(vec_norm(centre)))
        return;
    Vec shifts[MOST_IMAGES];
    const int count = domain_images_near(domain, &bounds, &box, 0, shifts);
    for (const Vec *shift = shifts; shift < shifts + count; shift++) {
        const Span x = parts_within(grid, 0, bounds.low.x + shift->x, bounds.high.x + shift->x),
                   z = parts_within(grid, 2, bounds.low.z + shift->z, bounds.high.z + shift->z);
        RESERVE(list->all, list->capacity, list->count + (int64_t)x.count * z.count);
        for (int k = 0; k < x.count * z.count; k++)
            list->all[list->count++] =
                (Image){local, grid_rank(grid, x.first + k % x.count, z.first + k / x.count),
                        centre, *shift};
    }
}

static void pack_image(const MembraneCut *self, const Image *image, int32_t *words) {
    const LocalCell *local = image->local;
    const double per_um = UNIT / self->grid->h, scale = per_um * self->scale[local->number];
    const Vec middle = vec_step(vec(-UNIT / 2.0, -UNIT / 2.0, -UNIT / 2.0), per_um,
                                vec_add(image->centre, image->shift)),
              origin = vec_step(middle, -scale, image->centre);
    *words++ = local->number;
    for (int i = 0; i < local->cell->sites.data; i++)
        for (int a = 0; a < 3; a++)
            words[3 * i + a] = (int32_t)rint(origin.at[a] + scale * local->position[i].at[a]);
}

static int image_words(const Cell *cell) {
    return 1 + 3 * cell->sites.data;
}

/* Returns the images that reach this rank's column: for each, the cell's number and then its sites.
 * The caller frees them. */
static int32_t *exchange_images(MembraneCut *self, const Cells *cells, double offset,
                                int64_t *words) {
    Domain domain = self->problem->domain;
    domain.images.offset = offset;
    ImageList list = {0};
    EACH_LOCAL_CELL(cells, local)
        list_images(self->grid, &domain, local, &list);
    int *outgoing = NEW(int, ranks_count()), *incoming = NEW(int, ranks_count());
    int64_t *next = NEW(int64_t, ranks_count() + 1);
    for (int64_t k = 0; k < list.count; k++)
        outgoing[list.all[k].rank] += image_words(list.all[k].local->cell);
    for (int r = 0; r < ranks_count(); r++)
        next[r + 1] = next[r] + outgoing[r];
    RESERVE(self->packet, self->packet_capacity, next[ranks_count()] + 1);
    for (int64_t k = 0; k < list.count; k++) {
        pack_image(self, &list.all[k], self->packet + next[list.all[k].rank]);
        next[list.all[k].rank] += image_words(list.all[k].local->cell);
    }
    int32_t *arrived = ranks_all_to_all(self->packet, outgoing, sizeof *arrived, incoming, words);
    FREE_ALL(list.all, outgoing, incoming, next);
    return arrived;
}

/* A block of triangles. Their areas fit in 32 bits while their edges are under 30 spacings. */
enum { WIDTH = VECTOR_BYTES / 4 };
typedef int32_t Ints __attribute__((vector_size(VECTOR_BYTES)));
typedef float Floats __attribute__((vector_size(VECTOR_BYTES)));

typedef struct {
    Ints corner[3][3];      /* by axis */
    Ints first[3], last[3]; /* the local lines within its bounds, along each axis */
    Floats normal[3];       /* unit */
} Triangles;

KERNEL Ints ints_min(Ints a, Ints b) {
    return (a & (a < b)) | (b & (a >= b));
}

KERNEL Ints ints_max(Ints a, Ints b) {
    return (a & (a > b)) | (b & (a <= b));
}

KERNEL Floats floats_of(Ints a) {
    return __builtin_convertvector(a, Floats);
}

/* The lanes beyond `count` repeat the first site, and so have no area. */
KERNEL void load_triangles(const Grid *grid, const int32_t *sites, const Triangle *triangles,
                           int count, Triangles *block) {
    for (int t = 0; t < WIDTH; t++)
        for (int k = 0; k < 3; k++)
            for (int a = 0; a < 3; a++)
                block->corner[a][k][t] = sites[3 * (t < count ? triangles[t].corner[k] : 0) + a];
    Floats side[2][3];
    for (int a = 0; a < 3; a++) {
        Ints *corner = block->corner[a];
        for (int k = 0; k < 3; k++)
            corner[k] -= grid->own[a].first * UNIT;
        block->first[a] = ints_max(
            (ints_min(ints_min(corner[0], corner[1]), corner[2]) + UNIT - 1) >> BITS, (Ints){0});
        block->last[a] = ints_min(ints_max(ints_max(corner[0], corner[1]), corner[2]) >> BITS,
                                  (Ints){0} + grid->own[a].count - 1);
        side[0][a] = floats_of(corner[1] - corner[0]);
        side[1][a] = floats_of(corner[2] - corner[0]);
    }
    Floats size = {0};
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        block->normal[a] = side[0][b] * side[1][c] - side[0][c] * side[1][b];
        size += block->normal[a] * block->normal[a];
    }
    for (int t = 0; t < WIDTH; t++)
        size[t] = 1 / sqrtf(size[t] + 1);
    for (int a = 0; a < 3; a++)
        block->normal[a] *= size;
}

/* The crossings of a block of triangles with one line each. */
typedef struct {
    Ints is_hit, line; /* `line` is the index of its grid cell 0 */
    Ints place, slope; /* along the line; and UNIT times the normal's part along it, never 0 */
} Hits;

/* A line through an edge goes to the triangle on one side, by the edge's direction. */
KERNEL Hits cross_lines(const Grid *grid, const Triangles *block, int a, Ints j, Ints k) {
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    Ints u[3], v[3], is_left[3];
    Floats weight[3];
    for (int n = 0; n < 3; n++) {
        u[n] = block->corner[b][n] - j * UNIT;
        v[n] = block->corner[c][n] - k * UNIT;
    }
    for (int n = 0; n < 3; n++) {
        const int p = (n + 1) % 3, q = (n + 2) % 3;
        const Ints area = u[p] * v[q] - u[q] * v[p];
        is_left[n] =
            (area > 0) | ((area == 0) & ((v[q] > v[p]) | ((v[q] == v[p]) & (u[q] > u[p]))));
        weight[n] = floats_of(area);
    }
    const Floats sum = weight[0] + weight[1] + weight[2];
    const Ints *along = block->corner[a], is_hit = (is_left[0] == is_left[1]) &
                                                   (is_left[1] == is_left[2]) & (sum != 0) &
                                                   (j <= block->last[b]) & (k <= block->last[c]);
    const Floats rise =
        (weight[1] * floats_of(along[1] - along[0]) + weight[2] * floats_of(along[2] - along[0])) /
        sum;
    const Ints size = __builtin_convertvector(UNIT * block->normal[a], Ints);
    return (Hits){is_hit, j * (int32_t)grid->stride[b] + k * (int32_t)grid->stride[c],
                  along[0] + __builtin_convertvector((Floats)((Ints)rise & is_hit), Ints),
                  (ints_max(ints_max(size, -size), (Ints){0} + 1) ^ is_left[0]) - is_left[0]};
}

typedef struct {
    int32_t line, place, slope; /* `slope` is positive where the line enters the cell */
} Hit;

enum { MOST_HITS = 512 };

typedef struct {
    int count;
    Hit all[MOST_HITS + WIDTH];
} HitList;

/* A crossing beyond the local grid cells goes to the halos, which are not read. */
KERNEL void record_hits(const MembraneCut *self, int a, int cell, HitList *list) {
    const Grid *grid = self->grid;
    const Crossings to = *self->crossings;
    const int count = grid->own[a].count;
    const ptrdiff_t stride = grid->stride[a];
    for (const Hit *hit = list->all; hit < list->all + list->count; hit++) {
        const int below = min_int(max_int(hit->place >> BITS, -HALO), count),
                  slope = abs(hit->slope);
        if (a == 1)
            to.winding[hit->line + stride * min_int(max_int(below + 1, 0), count)] +=
                (hit->slope > 0 ? 1 : -1) * (1 + SUM_UNIT * cell);
        uint64_t *nearest = to.nearest + grid->origin + hit->line + stride * below;
        for (int side = 0; side < 2; side++, nearest += stride) {
            const int past = hit->place & (UNIT - 1), apart = side ? UNIT - past : past;
            const uint64_t key = (uint64_t)(apart << 16 | (apart * slope) >> BITS) << 32 |
                                 (uint64_t)cell,
                           held = *nearest;
            *nearest = key < held ? key : held;
        }
    }
    list->count = 0;
}

KERNEL Ints ints_flip(Ints a, int flip) {
    return (Ints)lanes_flip((Lanes)a, flip);
}

/* The bitwise or of all lanes. */
KERNEL int32_t any_bits(Ints a) {
    a |= ints_flip(a, 8 % LANES);
    a |= ints_flip(a, 4 % LANES);
    a |= ints_flip(a, 2 % LANES);
    a |= ints_flip(a, 1);
    return a[0] | a[1];
}

KERNEL void list_hits(const MembraneCut *self, const Hits *hits, int a, int cell, HitList *list) {
    int count = list->count;
    for (int t = 0; t < WIDTH; t++) {
        list->all[count] = (Hit){hits->line[t], hits->place[t], hits->slope[t]};
        count -= hits->is_hit[t];
    }
    list->count = count;
    if (count > MOST_HITS - WIDTH)
        record_hits(self, a, cell, list);
}

/* Few triangles meet two lines along one axis, so the hits are gathered in the lanes until one
 * does. */
KERNEL void cross_block(const MembraneCut *self, const Triangles *block, int a, int cell,
                        HitList *list) {
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    Hits found = {0};
    Ints k = block->first[c];
    do {
        Ints j = block->first[b];
        do {
            const Hits hits = cross_lines(self->grid, block, a, j, k);
            if (any_bits(hits.is_hit & found.is_hit)) {
                list_hits(self, &found, a, cell, list);
                found = (Hits){0};
            }
            found = (Hits){found.is_hit | hits.is_hit, found.line | (hits.line & hits.is_hit),
                           found.place | (hits.place & hits.is_hit),
                           found.slope | (hits.slope & hits.is_hit)};
            j += 1;
        } while (any_bits((j <= block->last[b]) & (k <= block->last[c])));
        k += 1;
    } while (any_bits((block->first[b] <= block->last[b]) & (k <= block->last[c])));
    list_hits(self, &found, a, cell, list);
}

static void cross_image(const MembraneCut *self, int cell, const int32_t *sites) {
    const int count = self->problem->cells[cell].sites.data, all = sites_triangle_count(count);
    const Triangle *triangles = sites_triangles(count);
    HitList lists[3];
    lists[0].count = lists[1].count = lists[2].count = 0;
    for (int first = 0; first < all; first += WIDTH) {
        Triangles block;
        load_triangles(self->grid, sites, triangles + first, all - first, &block);
#pragma GCC unroll 3
        for (int a = 0; a < 3; a++)
            cross_block(self, &block, a, cell, &lists[a]);
    }
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++)
        record_hits(self, a, cell, &lists[a]);
}

/* Where cells overlap, the nearest membrane's cell is the owner. The crossings are cleared as they
 * are read, and the top halo of `winding` holds the sums so far. */
static void find_sides(const MembraneCut *self) {
    const Grid *grid = self->grid;
    const ptrdiff_t span = plane_span(grid);
    int32_t *restrict sums = self->crossings->winding + grid->n[1] * grid->stride[1];
    CLEAR(sums, span);
    for (ptrdiff_t first = 0; first < grid->n[1] * grid->stride[1]; first += grid->stride[1]) {
        uint64_t *restrict nearest = self->crossings->nearest + grid->origin + first;
        int32_t *restrict winding = self->crossings->winding + first;
        real *restrict distance = self->distance + first, *restrict owner = self->owner + first;
#pragma omp simd
        for (ptrdiff_t i = 0; i < span; i++) {
            const int32_t sum = sums[i] + winding[i],
                          depth = ((sum + SUM_UNIT / 2) & (SUM_UNIT - 1)) - SUM_UNIT / 2,
                          near = (int32_t)nearest[i], key = (int32_t)(nearest[i] >> 32);
            const int32_t is_cut = key >= 0, is_inside = (depth == 1) | ((depth > 1) & is_cut),
                          apart = is_cut ? key & 0xffff : (int32_t)(UNCUT * UNIT);
            distance[i] = (real)(is_inside ? -apart : apart) / UNIT;
            owner[i] = (real)(depth == 1 ? sum / SUM_UNIT : is_cut ? near : NO_OWNER);
            sums[i] = sum;
            winding[i] = 0;
            nearest[i] = UINT64_MAX;
        }
    }
}

void membrane_cut_update(MembraneCut *cut, const Cells *cells, double image_offset) {
    int64_t words = 0;
    int32_t *images = exchange_images(cut, cells, image_offset, &words);

    for (const int32_t *image = images; image < images + words;
         image += image_words(&cut->problem->cells[*image]))
        cross_image(cut, *image, image + 1);
    free(images);
    find_sides(cut);
}

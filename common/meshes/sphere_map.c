#include "meshes/sphere_map.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "meshes/collapse.h"

/* Each squared side of a triangle is increased by this fraction of their mean, so that none is
 * degenerate. A coarse mesh only approximates the surface, so it gets more. */
static const double FINE_REGULARISATION = 1e-5, COARSE_REGULARISATION = 0.05;

/* The total of point moves in each round, and the bounds on the sweeps that they are split into. */
enum { MOVES_IN_ROUND = 40000, FEWEST_SWEEPS = 2, MOST_SWEEPS = 100 };

typedef struct {
    Collapse mesh;
    Vec *places;
    double *area_scale; /* at each point: its triangles' target area, over their area in the mesh */
    double regularisation;
    struct RestTriangle *fan;
    int64_t fan_capacity;
} Mapping;

/* A triangle's undistorted shape: its area, and the cotangent of the angle at each corner. */
typedef struct RestTriangle {
    double cotangent[3], area;
} RestTriangle;

static RestTriangle rest_triangle(const Mapping *self, const int corner[3]) {
    double squares[3], sum = 0;
    for (int k = 0; k < 3; k++) {
        const Vec side =
            vec_sub(self->mesh.points[corner[(k + 1) % 3]], self->mesh.points[corner[(k + 2) % 3]]);
        sum += squares[k] = vec_dot(side, side);
    }
    for (int k = 0; k < 3; k++)
        squares[k] += self->regularisation * sum / 3;
    sum *= 1 + self->regularisation;
    RestTriangle rest = {.area =
                             sqrt(4 * squares[0] * squares[1] - square(sum - 2 * squares[2])) / 4};
    for (int k = 0; k < 3; k++)
        rest.cotangent[k] = (sum - 2 * squares[k]) / (4 * rest.area);
    return rest;
}

static RestTriangle scaled_rest_triangle(const Mapping *self, const int corner[3]) {
    RestTriangle rest = rest_triangle(self, corner);
    rest.area *=
        (self->area_scale[corner[0]] + self->area_scale[corner[1]] + self->area_scale[corner[2]]) /
        3;
    return rest;
}

/* skew = s1 / s2 + s2 / s1, and ratio = r. Both are negative if the triangle is inverted. */
typedef struct {
    double skew, ratio;
} Distortion;

static Distortion distortion_of(const RestTriangle *rest, Vec a, Vec b, Vec c) {
    const Vec sides[3] = {vec_sub(c, b), vec_sub(a, c), vec_sub(b, a)};
    const double twice_area = vec_dot(a, vec_cross(sides[1], sides[2]));
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += rest->cotangent[k] * vec_dot(sides[k], sides[k]);
    return (Distortion){sum / twice_area, twice_area / (2 * rest->area)};
}

static int neighbour(const OneRing *ring, int k) {
    return ring->all[k < ring->count ? k : 0];
}

static void prepare_fan(Mapping *self, int point) {
    const OneRing *ring = &self->mesh.rings[point];
    RESERVE(self->fan, self->fan_capacity, ring->count);
    for (int k = 0; k < ring->count; k++)
        self->fan[k] =
            scaled_rest_triangle(self, (int[]){point, ring->all[k], neighbour(ring, k + 1)});
}

/* The energy of the triangles around `point`, if it were at `place`. Call after prepare_fan. */
static double fan_energy(const Mapping *self, int point, Vec place) {
    const OneRing *ring = &self->mesh.rings[point];
    double sum = 0;
    for (int k = 0; k < ring->count; k++) {
        const Distortion d = distortion_of(&self->fan[k], place, self->places[ring->all[k]],
                                           self->places[neighbour(ring, k + 1)]);
        sum += d.ratio > 0 ? self->fan[k].area * d.skew * square(d.ratio + 1 / d.ratio) : INFINITY;
    }
    return sum;
}

/* The distance from `point` to the nearest great circle through an edge of its one-ring. */
static double clearance_of(const Mapping *self, int point) {
    const OneRing *ring = &self->mesh.rings[point];
    double clearance = 1;
    for (int k = 0; k < ring->count; k++)
        clearance =
            fmin(clearance, vec_dot(self->places[point],
                                    vec_unit(vec_cross(self->places[ring->all[k]],
                                                       self->places[neighbour(ring, k + 1)]))));
    return clearance;
}

/* Moves a point by a Newton step with finite differences, or by steepest descent if the Hessian is
 * not positive definite. The step is halved until the energy falls. */
static void relax(Mapping *self, int point) {
    prepare_fan(self, point);
    const double clearance = clearance_of(self, point), small = 0.01 * clearance;
    const Vec from = self->places[point], east = vec_scale(small, vec_perpendicular(from)),
              north = vec_cross(from, east);
    static const double trials[6][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}};
    double e[6];
    for (int t = 0; t < 6; t++)
        e[t] =
            fan_energy(self, point,
                       vec_unit(vec_step(vec_step(from, trials[t][0], east), trials[t][1], north)));
    const double x = (e[1] - e[2]) / 2, y = (e[3] - e[4]) / 2, xx = e[1] + e[2] - 2 * e[0],
                 yy = e[3] + e[4] - 2 * e[0], xy = e[5] - e[1] - e[3] + e[0],
                 det = xx * yy - xy * xy;
    Vec step =
        xx > 0 && det > 0
            ? vec_step(vec_scale((xy * y - yy * x) / det, east), (xy * x - xx * y) / det, north)
            : vec_scale(-clearance, vec_unit(vec_step(vec_scale(x, east), y, north)));
    step = vec_scale(1.5, step);
    for (int halvings = 0; halvings < 8; halvings++, step = vec_scale(0.5, step))
        if (fan_energy(self, point, vec_unit(vec_add(from, step))) < e[0]) {
            self->places[point] = vec_unit(vec_add(from, step));
            return;
        }
}

/* Undoes one collapse. The point starts between its two new triangles, near enough to the point
 * that it was merged into for no triangle to be inverted. */
static void restore_point(Mapping *self) {
    const int point = collapse_undo(&self->mesh);
    const OneRing *ring = &self->mesh.rings[point];
    const Vec kept = self->places[ring->all[0]], after = self->places[ring->all[1]],
              before = self->places[ring->all[ring->count - 1]];
    Vec offset = vec_add(vec_unit(vec_cross(kept, after)), vec_unit(vec_cross(before, kept)));
    offset = vec_scale(vec_distance(after, before), vec_unit(offset));
    self->area_scale[point] = self->area_scale[ring->all[0]];
    prepare_fan(self, point);
    double best = INFINITY;
    self->places[point] = kept;
    for (int halvings = 0; halvings < 50; halvings++, offset = vec_scale(0.5, offset)) {
        const double energy = fan_energy(self, point, vec_unit(vec_add(kept, offset)));
        if (energy > best)
            break;
        best = energy;
        self->places[point] = vec_unit(vec_add(kept, offset));
    }
    for (int moves = 0; moves < 3; moves++)
        relax(self, point);
}

/* A coarse mesh has lost area where the surface is thin, so the triangles around each point are
 * first scaled to the area that it represents. */
static void relax_all(Mapping *self, double area) {
    const Collapse *mesh = &self->mesh;
    self->regularisation = mesh->live < mesh->count ? COARSE_REGULARISATION : FINE_REGULARISATION;
    for (const int *point = mesh->order; point < mesh->order + mesh->live; point++) {
        const OneRing *ring = &mesh->rings[*point];
        double ring_area = 0;
        for (int k = 0; k < ring->count; k++)
            ring_area +=
                rest_triangle(self, (int[]){*point, ring->all[k], neighbour(ring, k + 1)}).area / 3;
        self->area_scale[*point] = 4 * M_PI / area * fmax(mesh->area[*point] / ring_area, 1e-3);
    }
    const int sweeps = (int)clamp((double)MOVES_IN_ROUND / mesh->live, FEWEST_SWEEPS, MOST_SWEEPS);
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (int i = 0; i < mesh->live; i++)
            relax(self, mesh->order[i]);
}

static void place_tetrahedron(Mapping *self) {
    const int top = self->mesh.order[0];
    self->places[top] = vec(0, 0, 1);
    for (int k = 0; k < 3; k++)
        self->places[self->mesh.rings[top].all[k]] =
            vec_unit(vec(cos(2 * M_PI * k / 3), sin(2 * M_PI * k / 3), -sqrt(0.125)));
}

static int compare_stretches(const void *a, const void *b) {
    return (((const Vec *)a)->x < ((const Vec *)b)->x) -
           (((const Vec *)a)->x > ((const Vec *)b)->x);
}

static double largest_stretch(const Mapping *self, const TriMesh *mesh) {
    Vec *all = NEW(Vec, mesh->count); /* a stretch and an area */
    for (int t = 0; t < mesh->count; t++) {
        const int *corner = mesh->triangles[t].corner;
        const RestTriangle rest = scaled_rest_triangle(self, corner);
        const Distortion d = distortion_of(&rest, self->places[corner[0]], self->places[corner[1]],
                                           self->places[corner[2]]);
        const double most = (d.skew + sqrt(fmax(0, square(d.skew) - 4))) / (2 * d.ratio);
        all[t] = vec(d.ratio > 0 ? sqrt(most) : INFINITY, rest.area, 0);
    }
    qsort(all, (size_t)mesh->count, sizeof *all, compare_stretches);
    int t = 0;
    for (double above = 0; t < mesh->count - 1 && above + all[t].y < 0.04 * M_PI; t++)
        above += all[t].y;
    const double stretch = all[t].x;
    free(all);
    return stretch;
}

static void align(const TriMesh *mesh, Vec *places) {
    const Matrix rotation = matrix_best_rotation(places, mesh->points, mesh->point_count);
    for (int p = 0; p < mesh->point_count; p++) {
        const Vec along = matrix_apply(rotation, places[p]);
        places[p] = vec(along.x, -along.z, along.y);
    }
}

SphereMap sphere_map(const TriMesh *mesh) {
    const int count = mesh->point_count;
    Mapping self = {collapse_new(mesh), NEW(Vec, count), NEW(double, count)};
    int *live_before = NEW(int, count), rounds = 0;
    for (live_before[0] = count; collapse_round(&self.mesh);)
        live_before[++rounds] = self.mesh.live;
    const double area = trimesh_size(mesh).area;
    place_tetrahedron(&self);
    for (; rounds >= 0; rounds--) {
        while (self.mesh.live < live_before[rounds])
            restore_point(&self);
        relax_all(&self, area);
    }
    const SphereMap map = {self.places, largest_stretch(&self, mesh)};
    align(mesh, map.places);
    collapse_free(&self.mesh);
    FREE_ALL(self.area_scale, self.fan, live_before);
    return map;
}

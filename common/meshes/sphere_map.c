#include "meshes/sphere_map.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "meshes/collapse.h"

/* Each side's square gains this share of their mean, so that no triangle is flat. A coarse one
 * only sketches the surface, and gains more. */
static const double FINE_PLUMPING = 1e-5, COARSE_PLUMPING = 0.05;

/* Moves of a point in each round, and the bounds on the sweeps that they make. */
enum { MOVES_IN_ROUND = 40000, FEWEST_SWEEPS = 2, MOST_SWEEPS = 100 };

typedef struct {
    Collapse mesh;
    Vec *places;
    double *swelling; /* at each point: the area that its triangles are to have, over their own */
    double plumping;
    struct Model *fan;
    int64_t fan_capacity;
} Mapping;

/* A triangle of the mesh. Each cotangent is that of a corner. */
typedef struct Model {
    double cotangent[3], area;
} Model;

static Model model_of(const Mapping *self, const int corner[3]) {
    double squares[3], sum = 0;
    for (int k = 0; k < 3; k++) {
        const Vec side =
            vec_sub(self->mesh.points[corner[(k + 1) % 3]], self->mesh.points[corner[(k + 2) % 3]]);
        sum += squares[k] = vec_dot(side, side);
    }
    for (int k = 0; k < 3; k++)
        squares[k] += self->plumping * sum / 3;
    sum *= 1 + self->plumping;
    Model model = {.area = sqrt(4 * squares[0] * squares[1] - square(sum - 2 * squares[2])) / 4};
    for (int k = 0; k < 3; k++)
        model.cotangent[k] = (sum - 2 * squares[k]) / (4 * model.area);
    return model;
}

static Model swollen_model(const Mapping *self, const int corner[3]) {
    Model model = model_of(self, corner);
    model.area *=
        (self->swelling[corner[0]] + self->swelling[corner[1]] + self->swelling[corner[2]]) / 3;
    return model;
}

/* s1 / s2 + s2 / s1, and r. Both are negative if the triangle has turned over. */
typedef struct {
    double skew, ratio;
} Distortion;

static Distortion distortion_of(const Model *model, Vec a, Vec b, Vec c) {
    const Vec sides[3] = {vec_sub(c, b), vec_sub(a, c), vec_sub(b, a)};
    const double twice_area = vec_dot(a, vec_cross(sides[1], sides[2]));
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += model->cotangent[k] * vec_dot(sides[k], sides[k]);
    return (Distortion){sum / twice_area, twice_area / (2 * model->area)};
}

static int neighbour(const Ring *ring, int k) {
    return ring->all[k < ring->count ? k : 0];
}

static void model_fan(Mapping *self, int point) {
    const Ring *ring = &self->mesh.rings[point];
    RESERVE(self->fan, self->fan_capacity, ring->count);
    for (int k = 0; k < ring->count; k++)
        self->fan[k] = swollen_model(self, (int[]){point, ring->all[k], neighbour(ring, k + 1)});
}

/* With the point at another place. It follows model_fan. */
static double fan_energy(const Mapping *self, int point, Vec place) {
    const Ring *ring = &self->mesh.rings[point];
    double sum = 0;
    for (int k = 0; k < ring->count; k++) {
        const Distortion d = distortion_of(&self->fan[k], place, self->places[ring->all[k]],
                                           self->places[neighbour(ring, k + 1)]);
        sum += d.ratio > 0 ? self->fan[k].area * d.skew * square(d.ratio + 1 / d.ratio) : INFINITY;
    }
    return sum;
}

/* How far the point is from the nearest of the great circles through its ring's edges. */
static double room_of(const Mapping *self, int point) {
    const Ring *ring = &self->mesh.rings[point];
    double room = 1;
    for (int k = 0; k < ring->count; k++)
        room = fmin(room, vec_dot(self->places[point],
                                  vec_unit(vec_cross(self->places[ring->all[k]],
                                                     self->places[neighbour(ring, k + 1)]))));
    return room;
}

/* A step of Newton's method by differences, or else one down the slope. It is halved until it
 * gains. */
static void relax(Mapping *self, int point) {
    model_fan(self, point);
    const double room = room_of(self, point), small = 0.01 * room;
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
            : vec_scale(-room, vec_unit(vec_step(vec_scale(x, east), y, north)));
    step = vec_scale(1.5, step);
    for (int halvings = 0; halvings < 8; halvings++, step = vec_scale(0.5, step))
        if (fan_energy(self, point, vec_unit(vec_add(from, step))) < e[0]) {
            self->places[point] = vec_unit(vec_add(from, step));
            return;
        }
}

/* Near enough to the point that it had joined, there is room between its two new triangles. */
static void bring_back(Mapping *self) {
    const int point = collapse_undo(&self->mesh);
    const Ring *ring = &self->mesh.rings[point];
    const Vec kept = self->places[ring->all[0]], after = self->places[ring->all[1]],
              before = self->places[ring->all[ring->count - 1]];
    Vec way = vec_add(vec_unit(vec_cross(kept, after)), vec_unit(vec_cross(before, kept)));
    way = vec_scale(vec_distance(after, before), vec_unit(way));
    self->swelling[point] = self->swelling[ring->all[0]];
    model_fan(self, point);
    double best = INFINITY;
    self->places[point] = kept;
    for (int halvings = 0; halvings < 50; halvings++, way = vec_scale(0.5, way)) {
        const double energy = fan_energy(self, point, vec_unit(vec_add(kept, way)));
        if (energy > best)
            break;
        best = energy;
        self->places[point] = vec_unit(vec_add(kept, way));
    }
    for (int moves = 0; moves < 3; moves++)
        relax(self, point);
}

/* A coarse mesh has lost area where the surface is thin, so each point gets back what it stands
 * for. */
static void relax_all(Mapping *self, double area) {
    const Collapse *mesh = &self->mesh;
    self->plumping = mesh->live < mesh->count ? COARSE_PLUMPING : FINE_PLUMPING;
    for (const int *point = mesh->order; point < mesh->order + mesh->live; point++) {
        const Ring *ring = &mesh->rings[*point];
        double own = 0;
        for (int k = 0; k < ring->count; k++)
            own += model_of(self, (int[]){*point, ring->all[k], neighbour(ring, k + 1)}).area / 3;
        self->swelling[*point] = 4 * M_PI / area * fmax(mesh->area[*point] / own, 1e-3);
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
        const Model model = swollen_model(self, corner);
        const Distortion d = distortion_of(&model, self->places[corner[0]], self->places[corner[1]],
                                           self->places[corner[2]]);
        const double most = (d.skew + sqrt(fmax(0, square(d.skew) - 4))) / (2 * d.ratio);
        all[t] = vec(d.ratio > 0 ? sqrt(most) : INFINITY, model.area, 0);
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
    const Matrix turn = matrix_best_rotation(places, mesh->points, mesh->point_count);
    for (int p = 0; p < mesh->point_count; p++) {
        const Vec along = matrix_apply(turn, places[p]);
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
            bring_back(&self);
        relax_all(&self, area);
    }
    const SphereMap map = {self.places, largest_stretch(&self, mesh)};
    align(mesh, map.places);
    collapse_free(&self.mesh);
    FREE_ALL(self.swelling, self.fan, live_before);
    return map;
}

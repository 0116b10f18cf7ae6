#include "packing/soft_cell.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/blas.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/shape.h"
#include "rbf/harmonics.h"
#include "rbf/resample.h"

/* The constants here were found by trial, to pack red cells to a haematocrit of 0.45 with their
 * areas within 3%. They affect only the packing: no run uses them.
 *
 * The stiffnesses are on a scale where that of contact is 1/2. */
static const double AREA_STIFFNESS = 1, EDGE_STIFFNESS = 0.04, SHAPE_STIFFNESS = 0.002,
                    THICKNESS_STIFFNESS = 0.3;
static const double VOLUME_STIFFNESS = 2, VOLUME_INTEGRAL_GAIN = 0.02;

/* A cell's opposite faces are kept this fraction of their rest distance apart. */
static const double THINNEST = 0.7;

/* A step sets velocity = MOMENTUM velocity + MOBILITY force. */
static const double MOMENTUM = 0.92, MOBILITY = 0.5;

/* In µm². It gives a red cell 400 points. */
static const double AREA_PER_POINT = 0.33;
enum { FEWEST_POINTS = 100 };

static double *harmonics_on(const Vec *sites, int count, int degree) {
    const int modes = harmonics_count(degree);
    double *values = NEW(double, (int64_t)count *modes);
    for (int i = 0; i < count; i++) {
        Jet jets[MOST_HARMONICS];
        const Chart chart = jet_chart(sites[i]);
        harmonics_at(&chart, degree, jets);
        for (int m = 0; m < modes; m++)
            values[i * modes + m] = jets[m].term[JET_VALUE];
    }
    return values;
}

/* Returns, for each site, the site nearest to its mirror image in z. The caller frees the
 * result. */
static int *opposites(const Vec *sites, int count) {
    Nearest tree = nearest_build(sites, count);
    int *nearest = NEW(int, count);
    for (int i = 0; i < count; i++)
        nearest[i] =
            nearest_find(&tree, vec(sites[i].x, sites[i].y, -sites[i].z), &(double){INFINITY});
    nearest_free(&tree);
    return nearest;
}

int soft_basis_count(const Cell *cell) {
    return (int)fmin(cell->sites.data, fmax(FEWEST_POINTS, shape_area(cell) / AREA_PER_POINT));
}

/* The points are a coarser spiral on the same surface. */
SoftBasis soft_basis_new(const Cell *cell) {
    blas_prepare();
    const int sites = cell->sites.data, degree = kind_of(cell)->firmness == STIFF ? 2 : 5;
    SoftBasis self = {sites, soft_basis_count(cell), harmonics_count(degree)};
    Vec *fine = sites_spiral(sites), *coarse = sites_spiral(self.count);
    self.opposite = opposites(coarse, self.count);
    self.triangles = sites_triangles(self.count);
    self.edge_count = sites_edge_count(self.count);
    self.edges = sites_edges(self.count).ends;
    self.harmonics = harmonics_on(coarse, self.count, degree);
    self.site_harmonics = harmonics_on(fine, sites, degree);
    double gram[MOST_HARMONICS * MOST_HARMONICS];
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, self.modes, self.count, 1, self.harmonics,
                self.modes, 0, gram, self.modes);
    LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', self.modes, gram, self.modes);
    for (int at_sites = 0; at_sites < 2; at_sites++)
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, self.modes,
                    at_sites ? sites : self.count, 1, gram, self.modes,
                    at_sites ? self.site_harmonics : self.harmonics, self.modes);
    free(fine);
    free(coarse);
    return self;
}

void soft_basis_free(SoftBasis *basis) {
    FREE_ALL(basis->opposite, basis->harmonics, basis->site_harmonics);
}

/* modes = keep modes + gain H' values, where H is the matrix of harmonics at the points. */
static void project(const SoftBasis *basis, const Vec *values, double gain, double keep,
                    Vec *modes) {
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, basis->modes, 3, basis->count, gain,
                basis->harmonics, basis->modes, (const double *)values, 3, keep, (double *)modes,
                3);
}

/* values = keep values + H modes, at the points or, with `at_sites`, at the data sites. */
static void expand(const SoftBasis *basis, bool at_sites, const Vec *modes, double keep,
                   Vec *values) {
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, at_sites ? basis->sites : basis->count,
                3, basis->modes, 1, at_sites ? basis->site_harmonics : basis->harmonics,
                basis->modes, (const double *)modes, 3, keep, (double *)values, 3);
}

static void place_rigid(SoftCell *self) {
    for (int i = 0; i < self->basis->count; i++)
        self->point[i] =
            vec_step(self->centre, self->scale, matrix_apply(self->turn, self->rest[i]));
}

static void measure_rest(SoftCell *self) {
    const SoftBasis *basis = self->basis;
    self->rest_size = NEW(float, sites_triangle_count(basis->count));
    self->rest_length = NEW(float, basis->edge_count);
    for (int t = 0; t < sites_triangle_count(basis->count); t++) {
        const Vec across = sites_triangle_normal(basis->triangles[t], self->rest);
        self->rest_size[t] = (float)vec_norm(across);
        self->rest_volume += vec_dot(self->rest[basis->triangles[t].corner[0]], across) / 6;
    }
    for (int e = 0; e < basis->edge_count; e++)
        self->rest_length[e] =
            (float)vec_distance(self->rest[basis->edges[e][0]], self->rest[basis->edges[e][1]]);
}

SoftCell soft_cell_new(const SoftBasis *basis, const Vec *sites, Motion motion, bool grows,
                       double scale, Vec shift) {
    const int count = basis->count;
    SoftCell self = {basis,
                     grows,
                     grows && motion == MOTION_FIXED ? MOTION_RIGID : motion,
                     grows ? scale : 1,
                     .rest = NEW(Vec, count),
                     .point = NEW(Vec, count),
                     .normal = NEW(Vec, count),
                     .force = NEW(Vec, count),
                     .amplitude = NEW(Vec, basis->modes),
                     .speed = NEW(Vec, basis->modes),
                     .turn = matrix_diagonal(vec(1, 1, 1))};
    resample(sites, basis->sites, self.point, count);
    self.centre = self.given = vec_mean(self.point, count);
    for (int i = 0; i < count; i++) {
        self.rest[i] = vec_sub(self.point[i], self.centre);
        self.force[i] = vec_step(shift, self.scale - 1, self.rest[i]);
    }
    Matrix moments = {0}, axes;
    for (int i = 0; i < count; i++)
        matrix_add_outer(&moments, 1, self.rest[i]);
    matrix_eigen(moments, &axes);
    self.axis = axes.row[0];
    measure_rest(&self);
    if (motion != MOTION_FLEXIBLE) {
        self.centre = vec_add(self.centre, shift);
        place_rigid(&self);
        return self;
    }
    project(basis, self.force, 1, 0, self.amplitude);
    expand(basis, false, self.amplitude, 1, self.point);
    return self;
}

void soft_cell_free(SoftCell *cell) {
    FREE_ALL(cell->rest, cell->rest_size, cell->rest_length, cell->point, cell->normal, cell->force,
             cell->amplitude, cell->speed);
}

static void add_edge_forces(SoftCell *self) {
    const float scale = (float)self->scale;
    for (int e = 0; e < self->basis->edge_count; e++) {
        const int from = self->basis->edges[e][0], to = self->basis->edges[e][1];
        const Vec edge = vec_sub(self->point[to], self->point[from]);
        const float rest_ratio =
            scale * self->rest_length[e] / sqrtf((float)vec_dot(edge, edge) + 1e-30F);
        const Vec pull = vec_scale(EDGE_STIFFNESS * (1 - rest_ratio), edge);
        self->force[from] = vec_add(self->force[from], pull);
        self->force[to] = vec_sub(self->force[to], pull);
    }
}

/* Returns the volume, and adds its gradient to the normals. */
static double add_area_forces(SoftCell *self) {
    const float squared_scale = (float)square(self->scale);
    const Vec *restrict point = self->point;
    Vec *restrict force = self->force, *restrict normal = self->normal;
    for (int t = 0; t < sites_triangle_count(self->basis->count); t++) {
        const int *corner = self->basis->triangles[t].corner;
        const Vec far_edge[2] = {vec_sub(point[corner[2]], point[corner[1]]),
                                 vec_sub(point[corner[0]], point[corner[2]])},
                  twice_area = vec_cross(far_edge[0], far_edge[1]);
        const float size = sqrtf((float)vec_dot(twice_area, twice_area) + 1e-30F),
                    strain = size / (squared_scale * self->rest_size[t]) - 1;
        const float bounded = strain < -0.5F ? -0.5F : strain > 0.5F ? 0.5F : strain;
        const Vec tension = vec_scale(AREA_STIFFNESS / 2 * (bounded / size), twice_area),
                  first = vec_cross(far_edge[0], tension), second = vec_cross(far_edge[1], tension);
        force[corner[0]] = vec_add(force[corner[0]], first);
        force[corner[1]] = vec_add(force[corner[1]], second);
        force[corner[2]] = vec_sub(force[corner[2]], vec_add(first, second));
        for (int k = 0; k < 3; k++)
            normal[corner[k]] = vec_step(normal[corner[k]], 1.0 / 6, twice_area);
    }
    double volume = 0;
    for (int i = 0; i < self->basis->count; i++)
        volume += vec_dot(vec_sub(point[i], self->centre), normal[i]) / 3;
    return volume;
}

/* One step of the iteration of Müller et al. (2016) for the rotation nearest to a deformation. */
static void update_rotation(SoftCell *self) {
    Vec torque = vec(0, 0, 0);
    double alignment = 1e-30;
    for (int i = 0; i < self->basis->count; i++) {
        const Vec turned = matrix_apply(self->turn, self->rest[i]),
                  offset = vec_sub(self->point[i], self->centre);
        torque = vec_add(torque, vec_cross(turned, offset));
        alignment += vec_dot(turned, offset);
    }
    self->turn = matrix_product(
        matrix_rotation(vec_unit(torque), vec_norm(torque) / fabs(alignment)), self->turn);
}

static void keep_faces_apart(SoftCell *self, int i) {
    const int other = self->basis->opposite[i];
    if (vec_dot(self->normal[i], self->normal[other]) > -0.8)
        return;
    const double least = THINNEST * self->scale *
                         fabs(vec_dot(vec_sub(self->rest[i], self->rest[other]), self->axis));
    const double shortfall =
        least - vec_dot(vec_sub(self->point[i], self->point[other]), self->normal[i]);
    if (shortfall > 0)
        self->force[i] = vec_step(self->force[i], THICKNESS_STIFFNESS * shortfall, self->normal[i]);
}

void soft_cell_forces(SoftCell *cell) {
    const int count = cell->basis->count;
    CLEAR(cell->force, count);
    if (cell->motion != MOTION_FLEXIBLE) {
        surface_normals(cell->point, count, cell->normal);
        return;
    }
    CLEAR(cell->normal, count);
    cell->centre = vec_mean(cell->point, count);
    add_edge_forces(cell);
    const double shrinkage = 1 - add_area_forces(cell) / (cell->rest_volume * pow(cell->scale, 3));
    cell->pressure += VOLUME_INTEGRAL_GAIN * VOLUME_STIFFNESS * shrinkage * (cell->scale == 1);
    update_rotation(cell);
    for (int i = 0; i < count; i++) {
        const Vec target =
            vec_step(cell->centre, cell->scale, matrix_apply(cell->turn, cell->rest[i]));
        cell->force[i] = vec_step(cell->force[i], SHAPE_STIFFNESS, vec_sub(target, cell->point[i]));
        cell->force[i] = vec_step(cell->force[i], cell->pressure + VOLUME_STIFFNESS * shrinkage,
                                  cell->normal[i]);
        cell->normal[i] = vec_unit(cell->normal[i]);
    }
    for (int i = 0; cell->grows && i < count; i++)
        keep_faces_apart(cell, i);
}

/* Moves a rigid cell as the rigid-body modes of a spherical flexible cell would move. */
static void move_rigid(SoftCell *self) {
    const int count = self->basis->count;
    Vec force = vec(0, 0, 0), torque = force, *speed = self->speed;
    double farthest = 0;
    for (int i = 0; i < count; i++) {
        const Vec arm = vec_sub(self->point[i], self->centre);
        force = vec_add(force, self->force[i]);
        torque = vec_add(torque, vec_cross(arm, self->force[i]));
        farthest = fmax(farthest, vec_norm(arm));
    }
    speed[0] = vec_step(vec_scale(MOMENTUM, speed[0]), MOBILITY / count, force);
    speed[1] = vec_step(vec_scale(MOMENTUM, speed[1]), 1.5 * MOBILITY / (count * square(farthest)),
                        torque);
    const double factor =
        fmin(1, LONGEST_MOVE / (vec_norm(speed[0]) + farthest * vec_norm(speed[1])));
    for (int k = 0; k < 2; k++)
        speed[k] = vec_scale(factor, speed[k]);
    self->centre = vec_add(self->centre, speed[0]);
    self->turn =
        matrix_product(matrix_rotation(vec_unit(speed[1]), vec_norm(speed[1])), self->turn);
    place_rigid(self);
}

static void move_soft(SoftCell *cell) {
    const SoftBasis *basis = cell->basis;
    Vec *move = cell->force;
    project(basis, cell->force, MOBILITY, MOMENTUM, cell->speed);
    expand(basis, false, cell->speed, 0, move);
    double longest = 0;
    for (int i = 0; i < basis->count; i++)
        longest = worse(longest, vec_dot(move[i], move[i]));
    const double factor = fmin(1, LONGEST_MOVE / sqrt(longest));
    for (int m = 0; m < basis->modes; m++) {
        cell->speed[m] = vec_scale(factor, cell->speed[m]);
        cell->amplitude[m] = vec_add(cell->amplitude[m], cell->speed[m]);
    }
    for (int i = 0; i < basis->count; i++)
        cell->point[i] = vec_step(cell->point[i], factor, move[i]);
}

void soft_cell_move(SoftCell *cell) {
    if (cell->motion == MOTION_FLEXIBLE)
        move_soft(cell);
    else if (cell->motion == MOTION_RIGID)
        move_rigid(cell);
}

void soft_cell_shape_sites(const SoftCell *cell, Vec *sites) {
    const int count = cell->basis->sites;
    for (int i = 0; cell->motion == MOTION_RIGID && i < count; i++)
        sites[i] = vec_add(cell->centre, matrix_apply(cell->turn, vec_sub(sites[i], cell->given)));
    if (cell->motion != MOTION_FLEXIBLE)
        return;
    Surface before = surface_new(sites, count);
    expand(cell->basis, true, cell->amplitude, 1, sites);
    Surface after = surface_new(sites, count);
    double area = 0;
    const double wanted = surface_volume(&before, &area),
                 distance = (wanted - surface_volume(&after, &area)) / area;
    for (int i = 0; i < count; i++)
        sites[i] = vec_step(sites[i], distance, after.normals[i]);
    surface_free(&before);
    surface_free(&after);
}

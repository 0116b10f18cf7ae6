#include "meshes/smooth_map.h"

#include <lapacke.h>

#include "base/blas.h"
#include "base/memory.h"
#include "base/numbers.h"

/* Dense samples per site, the most samples within one fit, and the terms of a quadratic. */
enum { DENSITY = 12, MOST_NEAR = 400, TERMS = 6 };

/* The radius of a fit, in site spacings. It removes most of any wave too short for the sites. */
static const double REACH = 2.4;

/* Interpolates the mesh at each dense sample, in the triangle where its least barycentric weight is
 * greatest. */
static void sample(SmoothMap *self, const TriMesh *mesh, const Vec *places) {
    const int count = self->tree.count;
    int *near = NEW(int, count);
    double *depth = NEW(double, count);
    for (const Triangle *t = mesh->triangles; t < mesh->triangles + mesh->count; t++) {
        const Vec at[3] = {places[t->corner[0]], places[t->corner[1]], places[t->corner[2]]};
        const double reach = 1.001 * fmax(vec_distance(at[0], at[1]), vec_distance(at[0], at[2]));
        for (int n = nearest_within(&self->tree, at[0], reach, near, count) - 1; n >= 0; n--) {
            Vec weight;
            for (int k = 0; k < 3; k++)
                weight.at[k] =
                    vec_dot(self->places[near[n]], vec_cross(at[(k + 1) % 3], at[(k + 2) % 3]));
            weight = vec_scale(1 / (weight.x + weight.y + weight.z), weight);
            const double inside = 1 + fmin(weight.x, fmin(weight.y, weight.z));
            if (!(inside > depth[near[n]]))
                continue;
            depth[near[n]] = inside;
            self->points[near[n]] = vec(0, 0, 0);
            for (int k = 0; k < 3; k++)
                self->points[near[n]] =
                    vec_step(self->points[near[n]], weight.at[k], mesh->points[t->corner[k]]);
        }
    }
    FREE_ALL(near, depth);
}

SmoothMap smooth_map_new(const TriMesh *mesh, const Vec *places, int sites) {
    blas_prepare();
    const int count = DENSITY * max_int(sites, 100);
    SmoothMap self = {count / DENSITY, sites_spiral(count), NEW(Vec, count)};
    self.tree = nearest_build(self.places, count);
    sample(&self, mesh, places);
    return self;
}

void smooth_map_free(SmoothMap *map) {
    nearest_free(&map->tree);
    FREE_ALL(map->places, map->points);
}

Vec smooth_map_at(const SmoothMap *map, Vec place) {
    const double reach = REACH * sqrt(4 * M_PI / map->sites);
    const Vec east = vec_scale(1 / reach, vec_perpendicular(place)), north = vec_cross(place, east);
    int near[MOST_NEAR];
    double gram[TERMS][TERMS] = {{0}}, right[3][TERMS] = {{0}};
    for (int n = nearest_within(&map->tree, place, reach, near, MOST_NEAR) - 1; n >= 0; n--) {
        const Vec apart = vec_sub(map->places[near[n]], place);
        const double x = vec_dot(apart, east), y = vec_dot(apart, north),
                     bump = 1 - vec_dot(apart, apart) / square(reach);
        const double term[TERMS] = {1, x, y, x * x, x * y, y * y};
        for (int i = 0; i < TERMS; i++) {
            const double weighted = bump * bump * bump * term[i];
            for (int j = 0; j < TERMS; j++)
                gram[i][j] += weighted * term[j];
            for (int a = 0; a < 3; a++)
                right[a][i] += weighted * map->points[near[n]].at[a];
        }
    }
    LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', TERMS, 3, gram[0], TERMS, right[0], TERMS);
    return vec(right[0][0], right[1][0], right[2][0]);
}

/* The size of a triangulated latitude-longitude grid, using every `stride`-th line. */
static TriMeshSize size_on_grid(Vec *points, int rings, int stride) {
    TriMesh grid = {points};
    const int per_ring = 2 * rings;
    for (int ring = 0; ring < rings; ring += stride)
        for (int i = 0; i < per_ring; i += stride) {
            const int here = ring * per_ring + i, east = ring * per_ring + (i + stride) % per_ring;
            trimesh_add_triangle(&grid, here, here + stride * per_ring, east);
            trimesh_add_triangle(&grid, east, here + stride * per_ring, east + stride * per_ring);
        }
    const TriMeshSize size = trimesh_size(&grid);
    free(grid.triangles);
    return size;
}

/* Richardson extrapolation: the error of flat triangles falls by four on a grid twice as fine. */
TriMeshSize smooth_map_size(const SmoothMap *map) {
    const int rings = 2 * (int)ceil(sqrt(map->sites));
    TriMesh grid = {0};
    for (int ring = 0; ring <= rings; ring++)
        for (int i = 0; i < 2 * rings; i++) {
            const double polar = M_PI * ring / rings, azimuth = M_PI * i / rings;
            trimesh_add_point(&grid,
                              smooth_map_at(map, vec(sin(polar) * cos(azimuth),
                                                     sin(polar) * sin(azimuth), cos(polar))));
        }
    const TriMeshSize fine = size_on_grid(grid.points, rings, 1),
                      coarse = size_on_grid(grid.points, rings, 2);
    trimesh_free(&grid);
    return (TriMeshSize){(4 * fine.area - coarse.area) / 3, (4 * fine.volume - coarse.volume) / 3,
                         fine.centre};
}

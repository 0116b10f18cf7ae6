#include "rbf/sites.h"

#include <stdbool.h>
#include <stddef.h>

#include "base/memory.h"
#include "base/numbers.h"

Vec *sites_spiral(int count) {
    Vec *sites = NEW(Vec, count);
    for (int k = 0; k < sites_half(count); k++) {
        const double latitude = asin(-1 + (2.0 * k + 1) / count);
        const double longitude = sqrt(count * M_PI) * latitude;
        sites[k] =
            vec(cos(longitude) * cos(latitude), sin(longitude) * cos(latitude), sin(latitude));
        sites[count - 1 - k] = sites_half_turn(sites[k]);
    }
    return sites;
}

/* The Delaunay triangles are the faces of the convex hull, which is grown one site at a time. */
typedef struct {
    const Vec *sites;
    Triangle *faces;
    Vec *normals;
    int count;
} Hull;

static void add_face(Hull *hull, int a, int b, int c) {
    const Vec *s = hull->sites;
    hull->normals[hull->count] = vec_triangle_normal(s[a], s[b], s[c]);
    hull->faces[hull->count++] = (Triangle){{a, b, c}};
}

static bool has_edge(const Triangle *faces, int count, int from, int to) {
    for (int f = 0; f < count; f++)
        for (int e = 0; e < 3; e++)
            if (faces[f].corner[e] == from && faces[f].corner[(e + 1) % 3] == to)
                return true;
    return false;
}

/* Replaces the faces that are visible from the site by a cone over their boundary. */
static void add_site(Hull *hull, int site, Triangle *visible) {
    int visible_count = 0;
    for (int f = hull->count - 1; f >= 0; f--) {
        const Vec offset = vec_sub(hull->sites[site], hull->sites[hull->faces[f].corner[0]]);
        if (vec_dot(hull->normals[f], offset) <= 0)
            continue;
        visible[visible_count++] = hull->faces[f];
        hull->faces[f] = hull->faces[--hull->count];
        hull->normals[f] = hull->normals[hull->count];
    }
    for (int f = 0; f < visible_count; f++)
        for (int e = 0; e < 3; e++) {
            const int from = visible[f].corner[e], to = visible[f].corner[(e + 1) % 3];
            if (!has_edge(visible, visible_count, to, from))
                add_face(hull, from, to, site);
        }
}

static Triangle *triangulate(const Vec *sites, int count) {
    Hull hull = {sites, NEW(Triangle, 2 * (int64_t)count), NEW(Vec, 2 * (int64_t)count), 0};
    Triangle *visible = NEW(Triangle, 2 * (int64_t)count);
    /* Coarse to fine, so that each site sees few faces. */
    int order[3] = {0}, placed = 0, stride = 1;
    while (2 * stride < count)
        stride *= 2;
    for (placed = 1; stride > 0; stride /= 2)
        for (int site = stride; site < count; site += 2 * stride, placed++) {
            if (placed < 3)
                order[placed] = site;
            else
                add_site(&hull, site, visible);
            if (placed == 2) {
                add_face(&hull, order[0], order[1], order[2]);
                add_face(&hull, order[0], order[2], order[1]);
            }
        }
    free(visible);
    free(hull.normals);
    return hull.faces;
}

static Vec *weigh_corners(const Triangle *triangles, const Vec *sites, int count) {
    Vec *weights = NEW(Vec, sites_triangle_count(count));
    for (int t = 0; t < sites_triangle_count(count); t++)
        for (int k = 0; k < 3; k++) {
            const int *corner = triangles[t].corner;
            const Vec a = vec_sub(sites[corner[(k + 1) % 3]], sites[corner[k]]),
                      b = vec_sub(sites[corner[(k + 2) % 3]], sites[corner[k]]);
            weights[t].at[k] = 1 / (vec_dot(a, a) * vec_dot(b, b));
        }
    return weights;
}

typedef struct {
    int count;
    Triangle *triangles;
    Vec *places, *weights;
    int *ring_start, *ring, *fan; /* each site's neighbours, and its triangles */
    Edges edges;
} Triangulation;

static void link_rings(Triangulation *mesh) {
    const Triangle *end = mesh->triangles + sites_triangle_count(mesh->count);
    mesh->ring_start = NEW(int, mesh->count + 1);
    mesh->ring = NEW(int, (int64_t)3 * sites_triangle_count(mesh->count));
    mesh->fan = NEW(int, (int64_t)3 * sites_triangle_count(mesh->count));
    for (const Triangle *t = mesh->triangles; t < end; t++)
        for (int k = 0; k < 3; k++)
            mesh->ring_start[t->corner[k]]++;
    for (int i = 0; i < mesh->count; i++)
        mesh->ring_start[i + 1] += mesh->ring_start[i];
    for (const Triangle *t = mesh->triangles; t < end; t++)
        for (int k = 0; k < 3; k++) {
            const int place = --mesh->ring_start[t->corner[k]];
            mesh->ring[place] = t->corner[(k + 1) % 3];
            mesh->fan[place] = (int)(t - mesh->triangles);
        }
}

static int place_in_ring(const Triangulation *mesh, int site, int neighbour) {
    int place = mesh->ring_start[site];
    while (mesh->ring[place] != neighbour)
        place++;
    return place;
}

/* Each edge is in two triangles, once in each direction. */
static Edges list_edges(const Triangulation *mesh) {
    const int sides = 3 * sites_triangle_count(mesh->count);
    int(*ends)[2] = memory_new(sides / 2, sizeof *ends);
    int(*of_triangle)[3] = memory_new(sides / 3, sizeof *of_triangle);
    int *number = NEW(int, sides), count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < sides; k++) {
            const int *corner = mesh->triangles[k / 3].corner;
            const int from = corner[k % 3], to = corner[(k + 1) % 3];
            int *edge =
                &number[from < to ? place_in_ring(mesh, from, to) : place_in_ring(mesh, to, from)];
            if (pass == 0 && from < to) {
                *edge = count++;
                COPY(ends[*edge], ((int[]){from, to}), 2);
            }
            of_triangle[k / 3][k % 3] = *edge;
        }
    free(number);
    return (Edges){(const int(*)[2])ends, (const int(*)[3])of_triangle};
}

static Triangulation triangulation_of(int count) {
    static Triangulation *cached;
    static int64_t cached_count, capacity;
    for (int64_t i = 0; i < cached_count; i++)
        if (cached[i].count == count)
            return cached[i];
    Vec *sites = sites_spiral(count);
    Triangulation mesh = {count, triangulate(sites, count), sites};
    mesh.weights = weigh_corners(mesh.triangles, sites, count);
    link_rings(&mesh);
    mesh.edges = list_edges(&mesh);
    RESERVE(cached, capacity, cached_count + 1);
    return cached[cached_count++] = mesh;
}

const Triangle *sites_triangles(int count) {
    return triangulation_of(count).triangles;
}

const Vec *sites_places(int count) {
    return triangulation_of(count).places;
}

Edges sites_edges(int count) {
    return triangulation_of(count).edges;
}

Fans sites_fans(int count) {
    const Triangulation mesh = triangulation_of(count);
    return (Fans){mesh.ring_start, mesh.fan};
}

/* On a Delaunay triangulation, a greedy walk ends at the nearest site. */
int sites_nearest(int count, Vec place) {
    const Triangulation mesh = triangulation_of(count);
    int site = (int)clamp((place.z + 1) / 2 * count, 0, count - 1);
    for (int before = -1; site != before;) {
        before = site;
        for (int k = mesh.ring_start[before]; k < mesh.ring_start[before + 1]; k++)
            if (vec_dot(mesh.places[mesh.ring[k]], place) > vec_dot(mesh.places[site], place))
                site = mesh.ring[k];
    }
    return site;
}

const Vec *sites_normal_weights(int count) {
    return triangulation_of(count).weights;
}

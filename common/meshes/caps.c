#include "meshes/caps.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/order.h"
#include "meshes/closed.h"
#include "meshes/holes.h"

/* How far a hole and a cap may depart from a plane, in units of `resolution`. */
static const double HOLE_FLATNESS = 0.5, CAP_FLATNESS = 0.05;

/* SHARP is the cosine of the least bend that makes a sharp edge, 35 degrees. SHARP_FRACTION of a
 * cap's rim must be sharp; it is below 1 to allow for slivers. */
static const double SHARP = 0.82, SHARP_FRACTION = 0.9;

/* A connected set of coplanar triangles. */
typedef struct {
    Vec normal, middle;
    double area, rim, sharp; /* `rim` is the perimeter, and `sharp` its sharp, convex length */
    int number;
    bool is_hole, is_cap, is_beside_cap;
} Face;

typedef struct {
    const TriMesh *mesh;
    int *twin, *face_of; /* each side's opposite side; each triangle's face, counted from 1 */
    Face *faces;
    int count;
} Segmentation;

static Vec corner_of(const TriMesh *mesh, int side, int after) {
    return mesh->points[mesh->triangles[side / 3].corner[(side + after) % 3]];
}

static Vec across_of(const TriMesh *mesh, int triangle) {
    return sites_triangle_normal(mesh->triangles[triangle], mesh->points);
}

/* A sliver's normal is mostly rounding error, so a sliver is tested by its corners alone. */
static bool lies_in(const TriMesh *mesh, int side, const Face *face, double tolerance) {
    const Vec across = across_of(mesh, side / 3);
    const double height =
        vec_norm(across) / vec_distance(corner_of(mesh, side, 0), corner_of(mesh, side, 1));
    return fabs(vec_dot(vec_sub(corner_of(mesh, side, 2), face->middle), face->normal)) <=
               tolerance &&
           (height < 1e-3 * tolerance || vec_dot(vec_unit(across), face->normal) > SHARP);
}

static void grow_face(Segmentation *self, int seed, int first_hole_triangle, double tolerance,
                      int *queue) {
    const TriMesh *mesh = self->mesh;
    Face *face = &self->faces[self->count];
    *face = (Face){vec_unit(across_of(mesh, seed)), corner_of(mesh, 3 * seed, 0),
                   .number = self->count++};
    Vec moment = vec(0, 0, 0);
    int queued = 0;
    self->face_of[queue[queued++] = seed] = self->count;
    for (int next = 0; next < queued; next++) {
        const double area = vec_norm(across_of(mesh, queue[next])) / 2;
        face->area += area;
        face->is_hole |= queue[next] >= first_hole_triangle;
        for (int side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
            const int other = self->twin[side] / 3;
            moment = vec_step(moment, area / 3, corner_of(mesh, side, 0));
            if (self->face_of[other] == 0 && lies_in(mesh, self->twin[side], face, tolerance))
                self->face_of[queue[queued++] = other] = self->count;
        }
    }
    face->middle = face->area > 0 ? vec_scale(1 / face->area, moment) : face->middle;
}

static bool is_on_rim(const Segmentation *self, int side) {
    return self->face_of[side / 3] != self->face_of[self->twin[side] / 3];
}

static void find_faces(Segmentation *self, int first_hole_triangle, double tolerance) {
    const TriMesh *mesh = self->mesh;
    Keyed *seeds = NEW(Keyed, mesh->count); /* the largest first */
    int *queue = NEW(int, mesh->count);
    for (int t = 0; t < mesh->count; t++)
        seeds[t] = (Keyed){-vec_norm(across_of(mesh, t)), t};
    sort_keyed(seeds, mesh->count);
    for (int t = 0; t < mesh->count; t++)
        if (self->face_of[seeds[t].index] == 0)
            grow_face(self, seeds[t].index, first_hole_triangle, tolerance, queue);
    FREE_ALL(seeds, queue);
    for (int side = 0; side < 3 * mesh->count; side++) {
        if (!is_on_rim(self, side))
            continue;
        Face *face = &self->faces[self->face_of[side / 3] - 1];
        const Face *other = &self->faces[self->face_of[self->twin[side] / 3] - 1];
        const Vec edge = vec_sub(corner_of(mesh, side, 1), corner_of(mesh, side, 0));
        face->rim += vec_norm(edge);
        if (vec_dot(face->normal, other->normal) < SHARP &&
            vec_dot(vec_cross(face->normal, other->normal), edge) > 0)
            face->sharp += vec_norm(edge);
    }
}

/* Whether `a` is a likelier cap than `b`: holes first, then smaller faces. Between equal faces, as
 * on a cube, the one whose normal lies more along x, and then y. */
static bool is_likelier(const Face *a, const Face *b) {
    if (!b || a->is_hole != b->is_hole)
        return !b || a->is_hole;
    if (fabs(a->area - b->area) > 1e-4 * a->area)
        return a->area < b->area;
    return 2 * fabs(a->normal.x) + fabs(a->normal.y) > 2 * fabs(b->normal.x) + fabs(b->normal.y);
}

static Face *next_cap(const Segmentation *self, double resolution) {
    Face *best = NULL;
    for (Face *f = self->faces; f < self->faces + self->count; f++) {
        const bool may_be =
            f->is_hole || (!f->is_beside_cap && f->sharp >= SHARP_FRACTION * f->rim &&
                           2 * f->area >= resolution * f->rim);
        best = may_be && !f->is_cap && is_likelier(f, best) ? f : best;
    }
    return best;
}

/* Returns the next side along the rim of the face, found by rotating about the end of `side`. */
static int next_on_rim(const Segmentation *self, int side) {
    side = side / 3 * 3 + (side + 1) % 3;
    while (!is_on_rim(self, side))
        side = self->twin[side] / 3 * 3 + (self->twin[side] + 1) % 3;
    return side;
}

/* Marks a face as a cap, and returns its rim. The mesh faces outwards, so the corners are reversed
 * to run anticlockwise as seen from the blood. */
static Rim mark_cap(const Segmentation *self, Face *cap, const char *name) {
    int count = 0, side = 0;
    cap->is_cap = true;
    for (int s = 0; s < 3 * self->mesh->count; s++)
        if (self->face_of[s / 3] == cap->number + 1 && is_on_rim(self, s)) {
            self->faces[self->face_of[self->twin[s] / 3] - 1].is_beside_cap = true;
            side = s;
            count++;
        }
    const Rim rim = {NEW(Vec, count), count};
    for (const int first = side; count > 0;) {
        rim.corners[--count] = corner_of(self->mesh, side, 0);
        side = next_on_rim(self, side);
        REQUIRE((side == first) == (count == 0),
                "'%s' has an end near (%.4g, %.4g, %.4g) with more than one rim, as a thick wall "
                "has; give only the surface that the blood touches",
                name, cap->middle.x, cap->middle.y, cap->middle.z);
    }
    return rim;
}

OpenMesh open_mesh_from_caps(TriMesh *mesh, double resolution, const char *name) {

    const int first_hole_triangle = mesh->count;
    holes_fill(mesh, HOLE_FLATNESS * resolution, name);
    closed_orient(mesh, ONE_PIECE, name);
    Segmentation segmentation = {mesh, closed_twins(mesh), NEW(int, mesh->count),
                                 NEW(Face, mesh->count)};
    find_faces(&segmentation, first_hole_triangle, CAP_FLATNESS * resolution);
    OpenMesh open = {0};
    int64_t capacity = 0;
    for (Face *cap; (cap = next_cap(&segmentation, resolution));) {
        RESERVE(open.rims, capacity, open.rim_count + 1);
        open.rims[open.rim_count++] = mark_cap(&segmentation, cap, name);
    }
    for (int t = 0; t < mesh->count; t++)
        if (!segmentation.faces[segmentation.face_of[t] - 1].is_cap &&
            vec_norm(across_of(mesh, t)) > 0)
            facets_add(&open.lining, (Facet){{corner_of(mesh, 3 * t, 0), corner_of(mesh, 3 * t, 2),
                                              corner_of(mesh, 3 * t, 1)}});
    FREE_ALL(segmentation.twin, segmentation.face_of, segmentation.faces);
    return open;
}

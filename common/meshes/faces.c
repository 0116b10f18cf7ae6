#include "meshes/faces.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/order.h"
#include "meshes/closed.h"

/* The cosine of the least bend that makes a sharp edge, 35 degrees. */
static const double SHARP = 0.82;

enum { NO_FACE = -1 };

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

static void grow_face(Faces *self, int seed, int first_hole_triangle, double tolerance,
                      int *queue) {
    const TriMesh *mesh = self->mesh;
    const int number = self->count++;
    Face *face = &self->all[number];
    *face = (Face){vec_unit(across_of(mesh, seed)), corner_of(mesh, 3 * seed, 0)};
    Vec moment = vec(0, 0, 0);
    int queued = 0;
    self->face_of[queue[queued++] = seed] = number;
    for (int next = 0; next < queued; next++) {
        const double area = vec_norm(across_of(mesh, queue[next])) / 2;
        face->area += area;
        face->is_hole |= queue[next] >= first_hole_triangle;
        for (int side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
            const int other = self->twin[side] / 3;
            moment = vec_step(moment, area / 3, corner_of(mesh, side, 0));
            if (self->face_of[other] == NO_FACE && lies_in(mesh, self->twin[side], face, tolerance))
                self->face_of[queue[queued++] = other] = number;
        }
    }
    face->middle = face->area > 0 ? vec_scale(1 / face->area, moment) : face->middle;
}

static bool is_on_rim(const Faces *self, int side) {
    return self->face_of[side / 3] != faces_across(self, side);
}

static void measure_rims(const Faces *self) {
    for (int side = 0; side < 3 * self->mesh->count; side++) {
        if (!is_on_rim(self, side))
            continue;
        Face *face = &self->all[self->face_of[side / 3]];
        const Vec other = self->all[faces_across(self, side)].normal;
        const Vec edge = vec_sub(corner_of(self->mesh, side, 1), corner_of(self->mesh, side, 0));
        face->rim += vec_norm(edge);
        face->flare += vec_norm(edge) * vec_dot(face->normal, other);
        if (vec_dot(face->normal, other) < SHARP &&
            vec_dot(vec_cross(face->normal, other), edge) > 0)
            face->sharp += vec_norm(edge);
    }
    for (Face *face = self->all; face < self->all + self->count; face++)
        face->flare /= face->rim;
}

Faces faces_find(const TriMesh *mesh, int first_hole_triangle, double tolerance) {
    Faces self = {mesh, closed_twins(mesh), NEW(int, mesh->count), NEW(Face, mesh->count)};
    Keyed *seeds = NEW(Keyed, mesh->count); /* the largest first */
    int *queue = NEW(int, mesh->count);
    for (int t = 0; t < mesh->count; t++) {
        seeds[t] = (Keyed){-vec_norm(across_of(mesh, t)), t};
        self.face_of[t] = NO_FACE;
    }
    sort_keyed(seeds, mesh->count);
    for (int t = 0; t < mesh->count; t++)
        if (self.face_of[seeds[t].index] == NO_FACE)
            grow_face(&self, seeds[t].index, first_hole_triangle, tolerance, queue);
    FREE_ALL(seeds, queue);
    measure_rims(&self);
    return self;
}

void faces_free(Faces *faces) {
    FREE_ALL(faces->twin, faces->face_of, faces->all);
}

static Facet facet_at(const TriMesh *mesh, int t) {
    return (Facet){
        {corner_of(mesh, 3 * t, 0), corner_of(mesh, 3 * t, 1), corner_of(mesh, 3 * t, 2)}};
}

static Vec point_in(Facet facet, Vec weights) {
    return vec_step(vec_step(vec_scale(weights.x, facet.corner[0]), weights.y, facet.corner[1]),
                    weights.z, facet.corner[2]);
}

int faces_nearest(const Faces *faces, Vec point) {
    double least = INFINITY;
    int nearest = 0;
    for (int t = 0; t < faces->mesh->count; t++) {
        const Facet facet = facet_at(faces->mesh, t);
        const double distance =
            vec_distance(point, point_in(facet, nearest_in_triangle(facet.corner, point)));
        nearest = distance < least ? faces->face_of[t] : nearest;
        least = distance < least ? distance : least;
    }
    return nearest;
}

/* The distance from a point of the surface, along `way`, to where the ray leaves the solid. */
static double ray_length(const TriMesh *mesh, Vec from, Vec way) {
    double least = INFINITY;
    for (int t = 0; t < mesh->count; t++) {
        const Facet facet = facet_at(mesh, t);
        bool hits = vec_dot(across_of(mesh, t), way) > 0;
        for (int k = 0; k < 3 && hits; k++)
            hits = vec_dot(vec_triangle_normal(from, facet.corner[k], facet.corner[(k + 1) % 3]),
                           way) >= 0;
        const double length = hits ? vec_dot(vec_sub(facet.corner[0], from), across_of(mesh, t)) /
                                         vec_dot(way, across_of(mesh, t))
                                   : 0;
        least = length > 0 ? fmin(least, length) : least;
    }
    return isfinite(least) ? least : 0;
}

/* Each ray stands for an equal area. Within a triangle, they follow the golden ratio's sequence. */
FaceDepth faces_depth(const Faces *faces, int face) {
    enum { RAYS = 64 };
    const TriMesh *mesh = faces->mesh;
    const Face *f = &faces->all[face];
    Keyed lengths[RAYS] = {0};
    FaceDepth depth = {0};
    double before = 0;
    for (int t = 0, ray = 0; t < mesh->count; t++) {
        if (faces->face_of[t] != face)
            continue;
        const double share = RAYS * vec_norm(across_of(mesh, t)) / (2 * f->area);
        for (; ray < RAYS && ray + 0.5 < before + share; ray++) {
            const double out = sqrt((ray + 0.5 - before) / share),
                         across = fmod(0.618034 * (ray + 1), 1);
            const Vec from =
                point_in(facet_at(mesh, t), vec(1 - out, out * across, out * (1 - across)));
            lengths[ray].key = ray_length(mesh, from, vec_scale(-1, f->normal));
            depth.mean += lengths[ray].key / RAYS;
        }
        before += share;
        for (int k = 0; k < 3; k++)
            depth.extent =
                fmax(depth.extent, 2 * vec_distance(corner_of(mesh, 3 * t, k), f->middle));
    }
    sort_keyed(lengths, RAYS);
    depth.quartile = lengths[RAYS / 4].key;
    return depth;
}

/* Returns the next side along the rim of the face, found by rotating about the end of `side`. */
static int next_on_rim(const Faces *self, int side) {
    side = side / 3 * 3 + (side + 1) % 3;
    while (!is_on_rim(self, side))
        side = self->twin[side] / 3 * 3 + (self->twin[side] + 1) % 3;
    return side;
}

/* The mesh faces outwards, so the corners are reversed to run anticlockwise as seen from within. */
Rim faces_rim(const Faces *faces, int face, const char *name) {
    int count = 0, side = 0;
    for (int s = 0; s < 3 * faces->mesh->count; s++)
        if (faces->face_of[s / 3] == face && is_on_rim(faces, s)) {
            side = s;
            count++;
        }
    const Rim rim = {NEW(Vec, count), count};
    const Vec middle = faces->all[face].middle;
    for (const int first = side; count > 0;) {
        rim.corners[--count] = corner_of(faces->mesh, side, 0);
        side = next_on_rim(faces, side);
        REQUIRE((side == first) == (count == 0),
                "'%s' has an end near (%.4g, %.4g, %.4g) with more than one rim, as a thick wall "
                "has; give only the surface that the blood touches",
                name, middle.x, middle.y, middle.z);
    }
    return rim;
}

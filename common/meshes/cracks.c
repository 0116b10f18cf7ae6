#include "meshes/cracks.h"

#include "base/memory.h"
#include "base/nearest.h"

enum { NO_POINT = -1 };

/* The sides that belong to one triangle only, and the points at their ends. */
typedef struct {
    TriMeshSide *sides;
    int *points, *found;
    int count, point_count;
    Nearest tree;
} Border;

static Border border_of(const TriMesh *mesh) {
    Border self = {trimesh_sides(mesh), NEW(int, mesh->point_count), NEW(int, mesh->point_count)};
    bool *is_on_border = NEW(bool, mesh->point_count);
    for (int from = 0, to = 0; from < 3 * mesh->count; from = to) {
        while (to < 3 * mesh->count && trimesh_same_edge(&self.sides[from], &self.sides[to]))
            to++;
        if (to - from == 1) {
            is_on_border[self.sides[from].low] = is_on_border[self.sides[from].high] = true;
            self.sides[self.count++] = self.sides[from];
        }
    }
    Vec *places = NEW(Vec, mesh->point_count);
    for (int p = 0; p < mesh->point_count; p++)
        if (is_on_border[p]) {
            places[self.point_count] = mesh->points[p];
            self.points[self.point_count++] = p;
        }
    self.tree = nearest_build(places, self.point_count);
    FREE_ALL(is_on_border, places);
    return self;
}

/* Of the border's points that lie on a side, returns the one nearest to its middle. */
static int point_on(const TriMesh *mesh, const Border *border, TriMeshSide side, double tolerance) {
    const Vec from = mesh->points[side.low], to = mesh->points[side.high];
    const Vec middle = vec_scale(0.5, vec_add(from, to)), along = vec_unit(vec_sub(to, from));
    const int apex = mesh->triangles[side.triangle].corner[(side.side + 2) % 3];
    double least = vec_distance(from, to) / 2 - tolerance;
    int best = NO_POINT;
    const int count =
        least > 0 ? nearest_within(&border->tree, middle, least, border->found, border->point_count)
                  : 0;
    for (int k = 0; k < count; k++) {
        const int point = border->points[border->found[k]];
        const Vec offset = vec_sub(mesh->points[point], middle);
        if (point != apex && vec_norm(offset) < least &&
            vec_norm(vec_tangential(offset, along)) <= tolerance) {
            least = vec_norm(offset);
            best = point;
        }
    }
    return best;
}

/* A pass splits a triangle at most once, and so halves the number of points on an edge. */
void cracks_seal(TriMesh *mesh, double tolerance) {
    enum { MOST_PASSES = 64 };
    for (int pass = 0, before = 0; pass < MOST_PASSES && mesh->count > before; pass++) {
        before = mesh->count;
        Border border = border_of(mesh);
        bool *is_split = NEW(bool, before);
        for (const TriMeshSide *side = border.sides; side < border.sides + border.count; side++) {
            const int point =
                is_split[side->triangle] ? NO_POINT : point_on(mesh, &border, *side, tolerance);
            if (point == NO_POINT)
                continue;
            is_split[side->triangle] = true;
            int *corner = mesh->triangles[side->triangle].corner;
            const int next = corner[(side->side + 1) % 3];
            corner[(side->side + 1) % 3] = point;
            trimesh_add_triangle(mesh, point, next, corner[(side->side + 2) % 3]);
        }
        nearest_free(&border.tree);
        FREE_ALL(border.sides, border.points, border.found, is_split);
    }
}

#include "setup/mesh_shape.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"

#include "membrane/surface.h"
#include "meshes/closed.h"
#include "meshes/intersection.h"
#include "meshes/mesh_file.h"
#include "meshes/smooth_map.h"

/* The longest edge, over the square root of the mesh's area. Edges must be short because the map to
 * the sphere is linear on each triangle. */
static const double LONGEST_EDGE = 0.03;

/* Rotates the mesh so that its short axis, by the second moments of its area, is y. A mesh that is
 * nearly round, or already so aligned, is left as it is. */
static void align_short_axis(TriMesh *mesh) {
    Matrix moments = {0}, axes;
    for (const Triangle *t = mesh->triangles; t < mesh->triangles + mesh->count; t++)
        for (int k = 0; k < 3; k++)
            matrix_add_outer(&moments, vec_norm(sites_triangle_normal(*t, mesh->points)),
                             mesh->points[t->corner[k]]);
    if (moments.row[1].y < 1.02 * matrix_eigen(moments, &axes).x)
        return;
    const Matrix rotation = matrix_turning(axes.row[0], vec(0, copysign(1, axes.row[0].y), 0));
    for (int p = 0; p < mesh->point_count; p++)
        mesh->points[p] = matrix_apply(rotation, mesh->points[p]);
}

MeshShape mesh_shape_read(const char *name, const char *output, bool flat) {
    MeshShape self = {name, .mesh = mesh_file_read(name, output)};
    TriMesh *mesh = &self.mesh;
    closed_surface(mesh, LIKE_SPHERE, name);
    const Vec centre = trimesh_size(mesh).centre;
    for (int p = 0; p < mesh->point_count; p++)
        self.radius = fmax(self.radius, vec_distance(mesh->points[p], centre));
    for (int p = 0; p < mesh->point_count; p++)
        mesh->points[p] = vec_scale(1 / self.radius, vec_sub(mesh->points[p], centre));
    self.area = trimesh_size(mesh).area;
    trimesh_refine(mesh, LONGEST_EDGE * sqrt(self.area));
    if (flat)
        align_short_axis(mesh);
    self.map = sphere_map(mesh);
    REQUIRE(isfinite(self.map.stretch), "'%s' is too long or too thin to be mapped to a sphere",
            name);
    return self;
}

void mesh_shape_free(MeshShape *shape) {
    trimesh_free(&shape->mesh);
    free(shape->map.places);
}

/* Prints a note of the distances from the mesh's points to the surface through the sites. */
static void note_fit(const MeshShape *self, const CustomShape *shape, double radius) {
    Surface surface = surface_new(shape->points, shape->count);
    double most = 0, squares = 0;
    for (int p = 0; p < self->mesh.point_count; p++) {
        const double distance = radius * surface_distance(&surface, self->mesh.points[p]);
        most = fmax(most, fabs(distance));
        squares += square(distance);
    }
    surface_free(&surface);
    note("%d sites fit '%s' within %.2g um, and %.2g um as a root mean square; the area differs by "
         "%.2g%% and the volume by %.2g%%, and the map stretches by up to %.2g times",
         shape->count, self->name, most, sqrt(squares / self->mesh.point_count),
         100 * (shape->area / self->area - 1),
         100 * (shape->volume / trimesh_size(&self->mesh).volume - 1), self->map.stretch);
}

const CustomShape *mesh_shape_sample(const MeshShape *shape, ShapeSource source, int sites,
                                     double radius) {
    SmoothMap smooth = smooth_map_new(&shape->mesh, shape->map.places, sites);
    Vec *points = sites_spiral(sites), crossing;
    for (int i = 0; i < sites; i++)
        points[i] = smooth_map_at(&smooth, points[i]);
    const TriMeshSize size = smooth_map_size(&smooth);
    smooth_map_free(&smooth);
    REQUIRE(size.volume > 0 && !intersection_find(points, sites_triangles(sites),
                                                  sites_triangle_count(sites), &crossing),
            "%d sites are too few for '%s': their surface crosses itself; give more with --data",
            sites, shape->name);
    const CustomShape *kept = custom_shape_intern(
        (CustomShape){(int)source, sites, true, size.area, size.volume, points});
    free(points);
    note_fit(shape, kept, radius);
    return kept;
}

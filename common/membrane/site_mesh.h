/* A cell's present surface in the working precision, as the flat triangles of its data sites. Its
 * arrays, and all that go with it, are padded to whole blocks of LANES, with no area. */
#pragma once

#include "membrane/rigid_body.h"
#include "membrane/rings.h"

typedef struct {
    const Rings *rings;
    Vec origin;   /* which the points are measured from */
    Quad *point;  /* with the site's third of the area of its triangles */
    Quad *normal; /* with the length of the gradient of the volume, which lies along it */
    double area, volume;
    Vec centre; /* of the area, from the origin */
    Matrix inverse_inertia;
} SiteMesh;

/* Sets all but the rings and the arrays' addresses. */
void site_mesh_update(SiteMesh *mesh, const Vec *positions);

/* The points, with other scalars. */
const Quad *site_mesh_points_with(const SiteMesh *mesh, const real *scalars, Quad *points);

/* The rigid motion that is nearest to a velocity at each site. */
Twist site_mesh_fit(const SiteMesh *mesh, const Quad *velocities);
/* The rigid field of force for each area that has the sum and the torque of a force at each site.
 */
Twist site_mesh_fit_forces(const SiteMesh *mesh, const Quad *forces);

/* The sum of a force at each site, and its torque about the centre. */
Wrench site_mesh_wrench(const SiteMesh *mesh, const Quad *forces);

/* Adds a twist's velocity to that at each site. */
void site_mesh_add_twist(const SiteMesh *mesh, double multiple, Twist twist, Quad *velocities);

/* A twist's velocity at a block of points. */
KERNEL Triple site_mesh_twist_at(const SiteMesh *mesh, Twist twist, Triple point) {
    return triple_add(
        triple_of(twist.velocity),
        triple_cross(triple_of(twist.spin), triple_sub(point, triple_of(mesh->centre))));
}

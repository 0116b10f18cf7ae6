/* A cell's present surface in the working precision, as the flat triangles of its data sites. Its
 * arrays, and all arrays by site that are used with it, are padded to whole blocks of LANES with
 * sites of zero area. */
#pragma once

#include "membrane/moments.h"
#include "membrane/rigid_body.h"
#include "membrane/rings.h"

typedef struct {
    const Rings *rings;
    Vec origin;   /* the mean position, from which `point` is measured */
    Quad *point;  /* the scalar is a third of the area of the site's triangles */
    Quad *normal; /* unit; times its scalar, it is the gradient of the volume */
    double area, volume;
    Vec centre; /* of the area, from the origin */
    Matrix inverse_inertia;
} SiteMesh;

/* Fills in the mesh from `positions`. `rings` must be set, and the two arrays allocated. */
void site_mesh_update(SiteMesh *mesh, const Vec *positions);

/* Copies the mesh's points into `points` with their scalars replaced, and returns `points`. */
const Quad *site_mesh_points_with(const SiteMesh *mesh, const real *scalars, Quad *points);

/* The area-weighted least-squares fit of a rigid motion to the sites' velocities. */
Twist site_mesh_fit(const SiteMesh *mesh, const Quad *velocities);
/* The rigid field of force per unit area that has the sum and the torque of the sites' `forces`. */
Twist site_mesh_fit_forces(const SiteMesh *mesh, const Quad *forces);

/* The sum of the sites' forces, and their torque about the centre. */
Wrench site_mesh_wrench(const SiteMesh *mesh, const Quad *forces);

/* The moments of the fluid's traction, which is the opposite of the sites' forces, about the centre
 * of volume. */
Moments site_mesh_moments(const SiteMesh *mesh, const Quad *forces);
/* Adds `multiple` times a twist's velocity to each site's. */
void site_mesh_add_twist(const SiteMesh *mesh, double multiple, Twist twist, Quad *velocities);

/* A twist's velocity at a block of points. */
KERNEL Triple site_mesh_twist_at(const SiteMesh *mesh, Twist twist, Triple point) {
    return triple_add(
        triple_of(twist.velocity),
        triple_cross(triple_of(twist.spin), triple_sub(point, triple_of(mesh->centre))));
}

/* The inverse of the sum of A n n. Times the sum of A (v . n) n, it gives the translation that
 * moves the surface most nearly as v does. */
Matrix site_mesh_normals_inverse(const SiteMesh *mesh);

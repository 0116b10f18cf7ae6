#include "pictures/adhesion.h"

#include <stdlib.h>

#include "analysis/bonds.h"
#include "analysis/mesh.h"
#include "pictures/colouring.h"

/* A bond is drawn as a rod of BOND_RADIUS µm, but at least LEAST_RADIUS_PIXELS of the raster. */
static const double BOND_RADIUS = 0.025, LEAST_RADIUS_PIXELS = 1.5;
enum { ROD_SIDES = 6 };

static const Vec SLACK_COLOUR = {{0.10, 0.62, 0.45}}, TAUT_COLOUR = {{0.05, 0.10, 0.35}};

/* In µm. The bounds end at the box's walls, and grow by this so as not to clip what lies there. */
static const double CLIP_MARGIN = 1e-3;

static void draw_periodic_images(Raster *raster, const Domain *domain, const Vertex corners[3],
                                 const Bounds *bounds) {
    const Bounds triangle = bounds_of(
                     (const Vec[]){corners[0].position, corners[1].position, corners[2].position},
                     3),
                 window = bounds_grown(*bounds, CLIP_MARGIN);
    Vec shifts[MOST_IMAGES];
    for (int image = domain_images_near(domain, &triangle, &window, 0, shifts) - 1; image >= 0;
         image--) {
        Vertex moved[3] = {corners[0], corners[1], corners[2]};
        for (int k = 0; k < 3; k++)
            moved[k].position = vec_add(moved[k].position, shifts[image]);
        raster_triangle(raster, moved, &window, BACK_HIDDEN);
    }
}

static void draw_injured_sides(Raster *raster, const Problem *problem, const Bounds *bounds) {
    Mesh mesh = mesh_of_injured_sides(problem);
    for (const Triangle *t = mesh.triangles; t < mesh.triangles + mesh.triangle_count; t++) {
        Vertex corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] =
                (Vertex){mesh.points[t->corner[k]], mesh.normals[t->corner[k]], INJURY_COLOUR};
        draw_periodic_images(raster, &problem->domain, corners, bounds);
    }
    mesh_free(&mesh);
}

static Vertex rod_corner(const Raster *raster, const Bond *bond, int side, int end) {
    const Vec along = vec_unit(bond->span),
              out = matrix_apply(matrix_rotation(along, 2 * M_PI * side / ROD_SIDES),
                                 vec_perpendicular(along));
    const double radius = fmax(BOND_RADIUS, LEAST_RADIUS_PIXELS / raster->camera.scale);
    return (Vertex){vec_step(vec_step(bond->receptor, end, bond->span), radius, out), out,
                    vec_norm(bond->force) > 0 ? TAUT_COLOUR : SLACK_COLOUR};
}

void adhesion_draw(Raster *raster, const Trajectory *trajectory, const bool *shown,
                   const Bounds *bounds, bool whole) {
    const Problem *problem = trajectory->problem;
    if (!problem_has_bonds(problem))
        return;
    draw_injured_sides(raster, problem, bounds);
    const BondList list = bonds_list(trajectory);
    for (Bond *bond = list.all; bond < list.all + list.count; bond++) {
        const Bounds cell = bounds_of(trajectory_positions(trajectory, bond->cell),
                                      problem->cells[bond->cell].sites.data);
        const Vec apart = vec_sub(bounds_middle(&cell), bounds_middle(bounds));
        bond->receptor =
            vec_add(bond->receptor, vec_sub(domain_shortest(&problem->domain, apart), apart));
        for (int k = 0; k < 2 * ROD_SIDES && shown[bond->cell]; k++) {
            const Vertex corners[3] = {rod_corner(raster, bond, k / 2, 0),
                                       rod_corner(raster, bond, k / 2 + 1, k % 2),
                                       rod_corner(raster, bond, k / 2 + 1 - k % 2, 1)};
            if (whole)
                raster_triangle(raster, corners, NULL, BACK_HIDDEN);
            else
                draw_periodic_images(raster, &problem->domain, corners, bounds);
        }
    }
    free(list.all);
}

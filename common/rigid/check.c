#include "rigid/check.h"

#include "base/text.h"
#include "rbf/sites.h"

/* In grid spacings. A flat wall with points WIDEST_SPACING apart acts as if it were 0.03 h out of
 * place, and the error grows quickly beyond. An edge of a cell's triangles may be a diagonal of
 * that lattice. */
static const double WIDEST_SPACING = 2, LONGEST_EDGE = 3.5;

/* The largest hole that is accepted, as a fraction of the wall's area. */
static const double LARGEST_HOLE = 0.005;

/* The relative allowance for rounding in the area per wall point; and the safety factor on the
 * number of sites that the error message suggests. */
static const double ROUNDING = 1e-9, SITES_MARGIN = 1.1;

/* The area-weighted normals of a closed vessel sum to zero, and those of an endothelium to the
 * floor's area. */
void rigid_check_wall(const Wall *wall, const Domain *domain) {
    if (!wall_is_rigid(wall))
        return;
    const Vec size = domain_size(domain);
    Vec hole = vec(0, wall_is_vessel(wall) ? 0 : -size.x * size.z, 0);
    double area = 0;
    for (int i = 0; i < wall->count; i++) {
        area += wall->area[i];
        hole = vec_step(hole, wall->area[i], wall->normal[i]);
    }
    /* An obstacle may end on a wall of the box. */
    hole.y *= wall_is_vessel(wall) || !wall_has_obstacles(wall);
    const double widest = WIDEST_SPACING * domain->spacing;
    REQUIRE(area / wall->count <= widest * widest * (1 + ROUNDING),
            "the wall would leak: its %d points are %.3g um apart, and at this spacing "
            "it needs %.0f",
            wall->count, sqrt(area / wall->count), ceil(area / (widest * widest)));
    REQUIRE(vec_norm(hole) <= LARGEST_HOLE * area,
            "the wall would leak: its normals and areas leave a hole of %.3g um2", vec_norm(hole));
}

char *rigid_cell_spacing_error(const Problem *problem, int number, const Vec *points) {
    const Cell *cell = &problem->cells[number];
    if (!cell_is_rigid(cell))
        return NULL;
    const Triangle *triangles = sites_triangles(cell->sites.data);
    double longest = 0;
    for (int k = 0; k < 3 * sites_triangle_count(cell->sites.data); k++) {
        const int *corner = triangles[k / 3].corner;
        longest = fmax(longest, vec_distance(points[corner[k % 3]], points[corner[(k + 1) % 3]]));
    }
    const double excess = longest / (LONGEST_EDGE * problem->domain.spacing);
    return excess <= 1 ? NULL
                       : text_format("rigid cell %d would leak: its sites are up to %.3g "
                                     "um apart; give it --data %.0f or more",
                                     cell->identity, longest,
                                     ceil(SITES_MARGIN * cell->sites.data * excess * excess));
}

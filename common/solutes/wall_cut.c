#include "solutes/wall_cut.h"

#include "base/numbers.h"
#include "gaps/boundaries.h"

/* Distances are kept up to this. */
static const double FAR = 2;

/* Two parts of a wall are its opposite sides if the cosine between their normals is below this. */
static const double OPPOSED = -0.5;

bool wall_cut_is_shut(const Domain *domain, const Grid *grid, int axis, int index) {
    return domain_period(domain).at[axis] == 0 &&
           (grid->own[axis].first + index) % grid->n[axis] == 0;
}

/* Far from the wall, one search serves many grid cells of a row. */
static void find_distances(const Boundaries *boundaries, const Grid *grid, real *distances) {
    for (int y = -1; y <= grid->n[1]; y++)
        for (int z = -1; z <= grid->own[2].count; z++) {
            double distance = 0;
            for (int x = -1; x <= grid->own[0].count; x++) {
                distance = fabs(distance) > FAR + 2
                               ? distance - copysign(1, distance)
                               : boundaries_wall_distance(boundaries,
                                                          node_centre(grid, &(Node){{x, y, z}})) /
                                     grid->h;
                distances[grid_index(grid, x, y, z)] = (real)clamp(distance, -FAR, FAR);
            }
        }
}

/* Whether two grid cells are nearest to the two sides of a thin wall. */
static bool are_across_wall(const Boundaries *boundaries, Vec here, Vec below) {
    const Vec *normal = boundaries->wall->normal;
    return vec_dot(normal[boundaries_nearest(boundaries, here, INFINITY)],
                   normal[boundaries_nearest(boundaries, below, INFINITY)]) < OPPOSED;
}

/* The distance is found at the face itself, which may lie in a wall between two vessels. */
static double face_share(const Boundaries *boundaries, const Grid *grid, const real *distances,
                         Node node, int axis) {
    const double here = distances[node.index], below = distances[node.index - grid->stride[axis]];
    if (fmin(fabs(here), fabs(below)) > 1 && here * below > 0)
        return here > 0;
    const Vec centre = node_centre(grid, &node);
    Vec half = vec(0, 0, 0);
    half.at[axis] = grid->h / 2;
    const double width = sqrt(fmax(1 - square(here - below), square(THINNEST_CUT))),
                 share = clamp(0.5 + boundaries_wall_distance(boundaries, vec_sub(centre, half)) /
                                         (grid->h * width),
                               0, 1);
    return share > 0 && share < 0.5 &&
                   are_across_wall(boundaries, centre, vec_step(centre, -2, half))
               ? 0
               : share;
}

static Node node_above(const Grid *grid, Node node, int axis) {
    node.at[axis]++;
    node.index += grid->stride[axis];
    return node;
}

static void find_apertures(const Boundaries *boundaries, const Grid *grid, const WallCut *self) {
    EACH_NODE(grid, node)
        for (int a = 0; a < 3; a++)
            for (int upper = 0; upper <= (node.at[a] == grid->own[a].count - 1); upper++) {
                const Node face = upper ? node_above(grid, node, a) : node;
                self->aperture.of[a][face.index] =
                    (real)face_share(boundaries, grid, self->distance, face, a);
            }
}

/* A cut cell is closed, so the wall's vector area is the difference of its opposite faces'. */
static void find_area(const Boundaries *boundaries, const Grid *grid, const WallCut *self,
                      Node node) {
    Vec area;
    for (int a = 0; a < 3; a++)
        area.at[a] =
            self->aperture.of[a][node.index + grid->stride[a]] - self->aperture.of[a][node.index];
    const int nearest = boundaries->domain->is_open && fabs(self->distance[node.index]) < FAR
                            ? boundaries_nearest(boundaries, node_centre(grid, &node), INFINITY)
                            : -1;
    const bool is_end = nearest >= 0 && boundaries->wall->role[nearest] == ROLE_END_WALL;
    self->is_end[node.index] = is_end;
    self->area[node.index] = is_end ? 0 : (real)vec_norm(area);
}

static void shut_faces(const Problem *problem, const Grid *grid, const WallCut *self) {
    EACH_NODE(grid, node)
        for (int k = 0; k < 6; k++) {
            const int a = k / 2, upper = k % 2;
            if (!wall_cut_is_shut(&problem->domain, grid, a, node.at[a] + upper))
                continue;
            real *aperture = &self->aperture.of[a][node.index + upper * grid->stride[a]];
            self->side_area[node.index] += wall_is_vessel(&problem->wall) ? 0 : *aperture;
            *aperture = 0;
        }
}

WallCut wall_cut_new(const Problem *problem, const Grid *grid) {
    const WallCut self = {grid_new_field(grid), grid_new_vector(grid), grid_new_field(grid),
                          grid_new_field(grid), grid_new_field(grid)};
    Boundaries boundaries = boundaries_closed(problem);
    find_distances(&boundaries, grid, self.distance);
    find_apertures(&boundaries, grid, &self);
    EACH_NODE(grid, node)
        find_area(&boundaries, grid, &self, node);
    shut_faces(problem, grid, &self);
    boundaries_free(&boundaries);
    return self;
}

void wall_cut_free(const Grid *grid, WallCut *cut) {
    grid_free_field(grid, cut->distance);
    grid_free_vector(grid, cut->aperture);
    grid_free_field(grid, cut->area);
    grid_free_field(grid, cut->is_end);
    grid_free_field(grid, cut->side_area);
}

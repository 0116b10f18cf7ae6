#include "analysis/mesh.h"

#include "base/memory.h"
#include "membrane/surface.h"

static Mesh mesh_new(int64_t points, int64_t triangles) {
    memory_require(52.0 * (double)points + 12.0 * (double)triangles, "this mesh");
    return (Mesh){
        0, 0, NEW(Vec, points), NEW(Vec, points), NEW(Triangle, triangles), NEW(int, points)};
}

void mesh_free(Mesh *mesh) {
    FREE_ALL(mesh->points, mesh->normals, mesh->triangles, mesh->source);
}

static int add_point(Mesh *mesh, Vec point, Vec normal, int source) {
    mesh->source[mesh->point_count] = source;
    mesh->points[mesh->point_count] = point;
    mesh->normals[mesh->point_count] = normal;
    return mesh->point_count++;
}

/* Returns the index of the periodic image of `corner` nearest to `other`, adding it if need be. */
static int corner_near(Mesh *mesh, const Domain *domain, int corner, Vec other) {
    const Vec image = vec_add(other, domain_shortest(domain, vec_sub(mesh->points[corner], other)));
    return vec_distance(image, mesh->points[corner]) < domain->spacing
               ? corner
               : add_point(mesh, image, mesh->normals[corner], corner);
}

/* The wall's points form a lattice: a point's neighbours are the next one, and the one a turn of
 * the spiral later. */
static Mesh mesh_of_spiral(const Problem *problem) {
    const Wall *wall = &problem->wall;
    const int count = wall->count;
    const double stride = fabs(wall->anchor[1 % count].x - wall->anchor[0].x);
    const int turn = (int)fmin(count, round(domain_size(&problem->domain).x / stride));
    Mesh mesh = mesh_new(4 * (int64_t)count, 2 * (int64_t)count);
    for (int i = 0; i < count; i++)
        add_point(&mesh, wall->anchor[i], wall->normal[i], i);
    for (int i = 0; i < count; i++) {
        const int next = corner_near(&mesh, &problem->domain, (i + 1) % count, wall->anchor[i]);
        const int beside =
            corner_near(&mesh, &problem->domain, (i + turn) % count, wall->anchor[i]);
        const int across =
            corner_near(&mesh, &problem->domain, (i + turn + 1) % count, wall->anchor[i]);
        mesh.triangles[mesh.triangle_count++] = (Triangle){{i, beside, next}};
        mesh.triangles[mesh.triangle_count++] = (Triangle){{next, beside, across}};
    }
    return mesh;
}

static void add_square(Mesh *mesh, Vec middle, Vec normal, double half, int source) {
    const int first = mesh->point_count;
    const Vec across = vec_cross(vec_perpendicular(normal), normal);
    for (int k = 0; k < 4; k++)
        add_point(mesh,
                  vec_step(vec_step(middle, k % 2 ? half : -half, across), k / 2 ? half : -half,
                           vec_cross(normal, across)),
                  normal, source);
    mesh->triangles[mesh->triangle_count++] = (Triangle){{first, first + 1, first + 2}};
    mesh->triangles[mesh->triangle_count++] = (Triangle){{first + 1, first + 3, first + 2}};
}

/* Other walls store no connectivity, so each point becomes a square overlapping its neighbours. */
static Mesh mesh_of_squares(const Problem *problem) {
    const Wall *wall = &problem->wall;
    Mesh mesh = mesh_new(4 * (int64_t)wall->count, 2 * (int64_t)wall->count);
    for (int i = 0; i < wall->count; i++) {
        if (wall->role[i] == ROLE_END_WALL)
            continue;
        const double half = fmax(
            0.5 * problem->domain.spacing,
            wall_is_vessel(wall) || wall->role[i] == ROLE_OBSTACLE ? 0 : 0.8 * sqrt(wall->area[i]));
        add_square(&mesh, wall->anchor[i], wall->normal[i], half, i);
    }
    return mesh;
}

/* An endothelium's points form one spiral, unless it has been tiled or has obstacles. */
static bool is_spiral(const Wall *wall) {
    bool rises = wall_is_endothelium(wall) && !wall_has_obstacles(wall);
    for (int i = 1; rises && i < wall->count; i++)
        rises = wall->anchor[i].z >= wall->anchor[i - 1].z;
    return rises;
}

Mesh mesh_of_wall(const Problem *problem) {
    return is_spiral(&problem->wall) ? mesh_of_spiral(problem) : mesh_of_squares(problem);
}

/* Returns the number of injured squares. If `mesh` is null, they are only counted. */
static int add_injured_squares(const Problem *problem, Mesh *mesh) {
    const Domain *domain = &problem->domain;
    const double h = domain->spacing;
    int count = 0;
    for (int side = 0; side < 2 && problem_has_bare_sides(problem); side++)
        for (int square = 0; square < domain->n[0] * domain->n[2]; square++) {
            const int line = square / domain->n[0];
            const Vec middle =
                vec_scale(h, vec(square % domain->n[0] + 0.5, side * domain->n[1], line + 0.5));
            const int injury = problem_injury_at(problem, middle);
            count += injury != NO_INJURY;
            if (mesh && injury != NO_INJURY)
                add_square(mesh, middle, vec(0, 1 - 2 * side, 0), h / 2, injury);
        }
    return count;
}

Mesh mesh_of_injured_sides(const Problem *problem) {
    const int64_t count = add_injured_squares(problem, NULL);
    Mesh mesh = mesh_new(4 * count, 2 * count);
    add_injured_squares(problem, &mesh);
    return mesh;
}

Vec mesh_shift(const Trajectory *trajectory, int cell, bool fold) {
    const Problem *problem = trajectory->problem;
    const Vec centre =
        vec_mean(trajectory_positions(trajectory, cell), problem->cells[cell].sites.data);
    return fold ? vec_sub(domain_fold(&problem->domain, centre), centre) : vec(0, 0, 0);
}

Mesh mesh_of_cells(const Trajectory *trajectory, bool fold) {
    const Problem *problem = trajectory->problem;
    Mesh mesh = mesh_new(problem->site_count, 2 * (int64_t)problem->site_count);
    for (int c = 0; c < problem->cell_count; c++) {
        const int count = problem->cells[c].sites.data, first = mesh.point_count;
        const Vec *points = trajectory_positions(trajectory, c),
                  shift = mesh_shift(trajectory, c, fold);
        for (int i = 0; i < count; i++)
            add_point(&mesh, vec_add(points[i], shift), vec(0, 0, 0), first + i);
        surface_normals(points, count, mesh.normals + first);
        const Triangle *triangles = sites_triangles(count);
        for (int t = 0; t < sites_triangle_count(count); t++) {
            const int *corner = triangles[t].corner;
            mesh.triangles[mesh.triangle_count++] =
                (Triangle){{first + corner[0], first + corner[1], first + corner[2]}};
        }
    }
    return mesh;
}

#include "analysis/mesh.h"

#include "base/memory.h"
#include "membrane/surface.h"

static Mesh mesh_new(int64_t points, int64_t triangles) {
    memory_require(48.0 * (double)points + 12.0 * (double)triangles, "this mesh");
    return (Mesh){0, 0, NEW(Vec, points), NEW(Vec, points), NEW(Triangle, triangles)};
}

void mesh_free(Mesh *mesh) {
    free(mesh->points);
    free(mesh->normals);
    free(mesh->triangles);
}

static int add_point(Mesh *mesh, Vec point, Vec normal) {
    mesh->points[mesh->point_count] = point;
    mesh->normals[mesh->point_count] = normal;
    return mesh->point_count++;
}

/* A corner near another, in whichever periodic image that takes. */
static int corner_near(Mesh *mesh, const Domain *domain, int corner, Vec other) {
    const Vec image = vec_add(other, domain_shortest(domain, vec_sub(mesh->points[corner], other)));
    return vec_distance(image, mesh->points[corner]) < domain->spacing
               ? corner
               : add_point(mesh, image, mesh->normals[corner]);
}

/* The spiral is a lattice: a point's neighbours are the next one, and the one a turn later. */
static Mesh mesh_of_spiral(const Scene *scene) {
    const Wall *wall = &scene->wall;
    const int count = wall->count;
    const double stride = fabs(wall->anchor[1 % count].x - wall->anchor[0].x);
    const int turn = (int)fmin(count, round(domain_size(&scene->domain).x / stride));
    Mesh mesh = mesh_new(4 * (int64_t)count, 2 * (int64_t)count);
    for (int i = 0; i < count; i++)
        add_point(&mesh, wall->anchor[i], wall->normal[i]);
    for (int i = 0; i < count; i++) {
        const int next = corner_near(&mesh, &scene->domain, (i + 1) % count, wall->anchor[i]);
        const int beside = corner_near(&mesh, &scene->domain, (i + turn) % count, wall->anchor[i]);
        const int across =
            corner_near(&mesh, &scene->domain, (i + turn + 1) % count, wall->anchor[i]);
        mesh.triangles[mesh.triangle_count++] = (Triangle){{i, beside, next}};
        mesh.triangles[mesh.triangle_count++] = (Triangle){{next, beside, across}};
    }
    return mesh;
}

/* A vessel keeps only its points, so each is drawn as a square that overlaps its neighbours. */
static Mesh mesh_of_tiles(const Scene *scene) {
    const Wall *wall = &scene->wall;
    Mesh mesh = mesh_new(4 * (int64_t)wall->count, 2 * (int64_t)wall->count);
    for (int i = 0; i < wall->count; i++) {
        const Vec normal = wall->normal[i], across = vec_cross(vec_perpendicular(normal), normal);
        const double half = 0.5 * scene->domain.spacing;
        for (int k = 0; k < 4; k++)
            add_point(&mesh,
                      vec_step(vec_step(wall->anchor[i], k % 2 ? half : -half, across),
                               k / 2 ? half : -half, vec_cross(normal, across)),
                      normal);
        mesh.triangles[mesh.triangle_count++] = (Triangle){{4 * i, 4 * i + 1, 4 * i + 2}};
        mesh.triangles[mesh.triangle_count++] = (Triangle){{4 * i + 1, 4 * i + 3, 4 * i + 2}};
    }
    return mesh;
}

Mesh mesh_of_wall(const Scene *scene) {
    return scene->wall.count == 0 || wall_is_vessel(&scene->wall) ? mesh_of_tiles(scene)
                                                                  : mesh_of_spiral(scene);
}

Mesh mesh_of_cells(const Trajectory *trajectory, bool fold) {
    const Scene *scene = trajectory->scene;
    Mesh mesh = mesh_new(scene->site_count, 2 * (int64_t)scene->site_count);
    for (int c = 0; c < scene->cell_count; c++) {
        const int count = scene->cells[c].sites.data, first = mesh.point_count;
        const Vec *points = trajectory_positions(trajectory, c), centre = vec_mean(points, count);
        const Vec shift =
            fold ? vec_sub(domain_fold(&scene->domain, centre), centre) : vec(0, 0, 0);
        for (int i = 0; i < count; i++)
            mesh.points[mesh.point_count++] = vec_add(points[i], shift);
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

SiteMeasure *mesh_measures(Trajectory *trajectory) {
    SiteMeasure *sites = NEW(SiteMeasure, trajectory->scene->site_count);
    trajectory_differentiate(trajectory, false);
    for (int c = 0; c < trajectory->scene->cell_count; c++)
        measure_sites(trajectory->batch_of[c], trajectory_member(trajectory, c),
                      sites + trajectory->scene->cells[c].first_site);
    return sites;
}

typedef struct {
    const Batch *batch;
    Vec *forces;
} Gathering;

static void gather_forces(void *context, const BlockLoad *block) {
    const Gathering *gathering = context;
    const Cell *cell = block->cell;
    for (int i = 0; i < BLOCK; i++) {
        const int site = gathering->batch->op->layout.site[block->block * BLOCK + i];
        if (site != NO_SITE)
            gathering
                ->forces[cell->first_site + sites_in_half(site, block->half, cell->sites.data)] =
                vec(block->load.force[0][i], block->load.force[1][i], block->load.force[2][i]);
    }
}

Vec *mesh_forces(Trajectory *trajectory) {
    Vec *forces = NEW(Vec, trajectory->scene->site_count);
    trajectory_differentiate(trajectory, false);
    for (Batch *batch = trajectory->batches.batches;
         batch < trajectory->batches.batches + trajectory->batches.count; batch++) {
        batch_take_moments(batch);
        batch_loads(batch, AT_DATA_SITES, 0, gather_forces, &(Gathering){batch, forces});
    }
    return forces;
}

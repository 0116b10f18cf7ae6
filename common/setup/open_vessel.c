#include "setup/open_vessel.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/boundaries.h"
#include "meshes/trimesh.h"
#include "setup/lining.h"

/* In grid spacings: the least width of an opening, and that which carries its flow to within 2%. */
static const double NARROWEST = 4, WELL_RESOLVED = 8;

/* In grid spacings. Centres that are this near along an axis are ordered by the next one. */
static const double SAME_PLACE = 0.02;

typedef struct {
    Opening opening;
    const Rim *rim;
} End;

static End end_of(const Rim *rim) {
    const Vec *c = rim->corners;
    Vec across = vec(0, 0, 0), moment = across;
    for (int k = 2; k < rim->count; k++)
        across = vec_add(across, vec_across(c[0], c[k - 1], c[k]));
    for (int k = 2; k < rim->count; k++)
        moment = vec_step(moment, vec_dot(vec_across(c[0], c[k - 1], c[k]), across) / 3,
                          vec_add(c[0], vec_add(c[k - 1], c[k])));
    return (End){{vec_scale(1 / vec_dot(across, across), moment), vec_unit(across), .rbc_share = 1,
                  .other_share = 1},
                 rim};
}

static bool comes_before(const End *a, const End *b, double spacing) {
    for (int axis = 0; axis < 3; axis++) {
        const double apart = b->opening.centre.at[axis] - a->opening.centre.at[axis];
        if (fabs(apart) > SAME_PLACE * spacing)
            return apart > 0;
    }
    return false;
}

/* A rim with very many corners keeps every few. */
static void add_opening(Problem *problem, End end) {
    const int stride = divide_up(end.rim->count, MOST_CORNERS / 8);
    Vec corners[MOST_CORNERS];
    for (int k = 0; k < end.rim->count; k++) {
        Vec local = opening_local(&end.opening, end.rim->corners[k]);
        local.x = 0;
        const int kept = end.opening.corner_count;
        if (kept < MOST_CORNERS && (k % stride == 0 || vec_distance(local, corners[kept - 1]) >
                                                           problem->domain.spacing / 2))
            corners[end.opening.corner_count++] = local;
    }
    problem_add_opening(problem, end.opening, corners);
}

static void add_openings(Problem *problem, const OpenMesh *mesh) {
    End *ends = NEW(End, mesh->rim_count);
    for (int r = 0; r < mesh->rim_count; r++) {
        const End end = end_of(&mesh->rims[r]);
        int place = r;
        for (; place > 0 && comes_before(&end, &ends[place - 1], problem->domain.spacing); place--)
            ends[place] = ends[place - 1];
        ends[place] = end;
    }
    for (int r = 0; r < mesh->rim_count; r++)
        add_opening(problem, ends[r]);
    free(ends);
}

static void lay_cap(Scene *scene, int number) {
    const Opening *opening = &scene->problem.openings[number];
    const Wall *wall = &scene->problem.wall;
    TriMesh mesh = {0};
    int corners[MOST_CORNERS];
    for (int k = 0; k < opening->corner_count; k++)
        corners[k] = trimesh_add_point(&mesh, opening_global(opening, opening->corners[k]));
    trimesh_add_face(&mesh, corners, opening->corner_count);
    const Facets facets = {NEW(Facet, mesh.count), mesh.count};
    for (int k = 0; k < 3 * mesh.count; k++)
        facets.all[k / 3].corner[k % 3] = mesh.points[mesh.triangles[k / 3].corner[k % 3]];
    const int first = wall->count;
    lining_add(scene, &facets, ROLE_CAP);
    for (int i = first; i < wall->count; i++)
        wall->opening[i] = number;
    trimesh_free(&mesh);
    free(facets.all);
}

/* The collar starts at the sill, and is as long as the radius. Its points face into the rim's
 * prism, and may flare from it by 30 degrees. */
static int mark_collar(const Problem *problem, int number) {
    const Opening *opening = &problem->openings[number];
    const Wall *wall = &problem->wall;
    const double sill = SILL_DEPTH * problem->domain.spacing,
                 radius = 2 * opening->area / opening->perimeter;
    int count = 0;
    for (int i = 0; i < wall->count; i++) {
        const double depth = opening_depth(opening, wall->anchor[i]);
        if (wall->role[i] != ROLE_LINING || depth < sill || depth > sill + radius ||
            !opening_faces(opening, wall->anchor[i], 0.6 * depth))
            continue;
        const Vec local = opening_local(opening, wall->anchor[i]),
                  inner = opening_local(opening,
                                        vec_step(wall->anchor[i], radius / 4, wall->normal[i]));
        const double clearance = opening_clearance(opening, local);
        if (clearance > 0 || opening_clearance(opening, inner) > clearance) {
            wall->role[i] = ROLE_COLLAR;
            wall->opening[i] = number;
            count++;
        }
    }
    return count;
}

/* In x and z it may cross the box's faces, as the rim of a slanting end does. */
static void check_box(const Domain *domain, const OpenMesh *mesh, const char *name) {
    const Bounds bounds = bounds_of(mesh->lining.all->corner, 3 * mesh->lining.count);
    const Vec size = domain_size(domain);
    for (int a = 0; a < 3; a++) {
        const double beyond = a == 1 ? 1e-3 * domain->spacing : size.at[a] / 4;
        REQUIRE(bounds.low.at[a] >= -beyond && bounds.high.at[a] <= size.at[a] + beyond,
                "'%s' reaches from %c = %.4g to %.4g um, and the box from 0 to %g; enlarge the "
                "box, or move the vessel",
                name, "xyz"[a], bounds.low.at[a], bounds.high.at[a], size.at[a]);
    }
}

/* Two caps may lie back to back across the box's faces, but no wall may lie in the blood. */
static void check_images(const Problem *problem, const char *name) {
    const Vec size = domain_size(&problem->domain);
    const double h = problem->domain.spacing;
    Boundaries boundaries = boundaries_capped(problem);
    for (int i = 0; i < problem->wall.count; i++)
        for (int a = 0; a < 3; a += 2) {
            Vec image = problem->wall.anchor[i];
            image.at[a] += image.at[a] < 0            ? size.at[a]
                           : image.at[a] > size.at[a] ? -size.at[a]
                                                      : 0;
            REQUIRE(image.at[a] == problem->wall.anchor[i].at[a] ||
                        boundaries_wall_distance(&boundaries, image) < h / 2,
                    "'%s' crosses the box's face in %c, and meets itself near (%.3g, %.3g, %.3g) "
                    "um; enlarge the box",
                    name, "xyz"[a], image.x, image.y, image.z);
        }
    boundaries_free(&boundaries);
}

static void list_opening(const Problem *problem, int number) {
    const Opening *o = &problem->openings[number];
    Vec at, out;
    for (int a = 0; a < 3; a++) {
        at.at[a] = round(100 * o->centre.at[a]) / 100 + 0.0;
        out.at[a] = round(-100 * o->normal.at[a]) / 100 + 0.0;
    }
    note("opening %d is at (%g, %g, %g) um, %.3g um wide, and faces (%g, %g, %g)%s", number, at.x,
         at.y, at.z, opening_diameter(o), out.x, out.y, out.z,
         4 * o->area / o->perimeter < 0.99 * WELL_RESOLVED * problem->domain.spacing
             ? "; it is under 8 spacings across, so expect errors of several per cent or more"
             : "");
}

void open_vessel_lay(Scene *scene, const OpenMesh *mesh, const char *name) {
    Problem *problem = &scene->problem;
    const double h = problem->domain.spacing;
    REQUIRE(!domain_is_pushed(&problem->domain),
            "an open vessel is driven at its openings; leave out --pressure-gradient and "
            "--flow-rate, and use cell-gen opening");
    REQUIRE(mesh->rim_count > 1, "'%s' has %s, so nothing can flow through it", name,
            mesh->rim_count ? "only one opening" : "no openings");
    check_box(&problem->domain, mesh, name);
    problem->wall.shape = WALL_OPEN;
    add_openings(problem, mesh);
    for (const Opening *o = problem->openings; o < problem->openings + problem->opening_count; o++)
        REQUIRE(4 * o->area / o->perimeter >= 0.99 * NARROWEST * h,
                "the opening of '%s' near (%.3g, %.3g, %.3g) um is %.3g um wide, and the grid "
                "cannot resolve less than %g um",
                name, o->centre.x, o->centre.y, o->centre.z, 4 * o->area / o->perimeter,
                NARROWEST * h);
    lining_add(scene, &mesh->lining, ROLE_LINING);
    for (int k = 0; k < problem->opening_count; k++) {
        const Vec at = problem->openings[k].centre;
        lay_cap(scene, k);
        REQUIRE(mark_collar(problem, k) > 0,
                "the opening of '%s' near (%.3g, %.3g, %.3g) um has no tube behind it; it needs %g "
                "um or more",
                name, at.x, at.y, at.z, COUPLED_DEPTH * h);
    }
    check_images(problem, name);
    scene_come_to_rest(scene);
    scene->frame.next_identity = problem->cell_count;
    for (int k = 0; k < problem->opening_count; k++)
        list_opening(problem, k);
}

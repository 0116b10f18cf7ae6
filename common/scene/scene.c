#include "scene/scene.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"

const char *const KIND_NAMES[KINDS] = {"rbc", "platelet", "sphere"};
const char *const LAW_NAMES[LAWS] = {"skalak", "neo-hookean", "rubber"};
const char *const WALL_NAMES[WALL_SHAPES] = {"none", "flat", "bumpy", "tube", "mesh"};

Vec domain_fold(const Domain *domain, Vec point) {
    const Vec period = domain_period(domain);
    for (int a = 0; a < 3; a++)
        if (period.at[a] > 0)
            point.at[a] = wrap(point.at[a], period.at[a]);
    return point;
}

Vec domain_shortest(const Domain *domain, Vec apart) {
    const Vec half = vec_scale(0.5, domain_period(domain));
    return vec_sub(domain_fold(domain, vec_add(apart, half)), half);
}

Vec domain_image(const Domain *domain, Vec point, int axes) {
    const Vec period = domain_period(domain);
    for (int a = 0; a < 3; a++)
        if (axes >> a & 1)
            point.at[a] += point.at[a] < period.at[a] / 2 ? period.at[a] : -period.at[a];
    return point;
}

int domain_images_near(const Domain *domain, const Bounds *a, const Bounds *b, double margin,
                       Vec shifts[MOST_IMAGES]) {
    enum { MOST_TURNS = 2 }; /* either way from the nearest image */
    const Vec period = domain_period(domain);
    Vec first = vec(0, 0, 0);
    int count[3], total = 1;
    for (int axis = 0; axis < 3 && total > 0; axis++) {
        const double low = b->low.at[axis] - a->high.at[axis] - margin;
        const double high = b->high.at[axis] - a->low.at[axis] + margin, length = period.at[axis];
        count[axis] = low <= 0 && high >= 0;
        if (length > 0) {
            const double middle =
                round((bounds_middle(b).at[axis] - bounds_middle(a).at[axis]) / length);
            first.at[axis] = fmax(ceil(low / length), middle - MOST_TURNS);
            count[axis] =
                (int)fmax(0, fmin(floor(high / length), middle + MOST_TURNS) - first.at[axis] + 1);
        }
        total *= count[axis];
    }
    for (int i = 0; i < total; i++) {
        const int turns[3] = {i % count[0], i / count[0] % count[1], i / count[0] / count[1]};
        for (int axis = 0; axis < 3; axis++)
            shifts[i].at[axis] = (first.at[axis] + turns[axis]) * period.at[axis];
    }
    return total;
}

/* By the divergence theorem, from the field (0, y, 0). */
double scene_blood_volume(const Scene *scene) {
    const Wall *wall = &scene->wall;
    const Vec size = domain_size(&scene->domain);
    double volume = wall_is_vessel(wall) ? 0 : size.x * size.y * size.z;
    for (int i = 0; i < wall->count; i++)
        volume -= wall->anchor[i].y * wall->normal[i].y * wall->area[i];
    return volume;
}

double scene_vessel_radius(const Scene *scene) {
    return sqrt(fmax(0, scene_blood_volume(scene)) / (M_PI * domain_size(&scene->domain).x));
}

double scene_viscosity_ratio(const Scene *scene) {
    double largest = 1;
    for (int c = 0; c < scene->cell_count; c++)
        largest = fmax(largest, scene->cells[c].viscosity_ratio);
    return largest;
}

Frame frame_new(const Scene *scene) {
    return (Frame){.mean_u = NEW(double, scene->domain.n[1]),
                   .mean_w = NEW(double, scene->domain.n[1]),
                   .section_u = wall_is_vessel(&scene->wall)
                                    ? NEW(double, (int64_t)scene->domain.n[1] * scene->domain.n[2])
                                    : NULL,
                   .position = NEW(Vec, scene->site_count),
                   .velocity = NEW(Vec, scene->site_count)};
}

void frame_free(Frame *frame) {
    free(frame->mean_u);
    free(frame->mean_w);
    free(frame->section_u);
    free(frame->position);
    free(frame->velocity);
    *frame = (Frame){0};
}

void wall_allocate(Wall *wall, int count) {
    memory_require(count * 16.0 * sizeof(double), "the wall");
    wall->count = count;
    wall->anchor = NEW(Vec, count);
    wall->normal = NEW(Vec, count);
    wall->area = NEW(double, count);
    wall->offset = NEW(Vec, count);
    wall->velocity = NEW(Vec, count);
    wall->memory = NEW(Vec, count);
}

void scene_set_in_motion(Scene *scene) {
    scene->in_motion = true;
    scene->base = NEW(Vec, scene->site_count);
}

/* A change of bodies leaves the solver's own state behind. */
static void come_to_rest(Scene *scene) {
    scene->in_motion = false;
    scene->pace = (Pace){0};
    free(scene->base);
    scene->base = NULL;
}

void scene_add_cells(Scene *scene, const Cell *cells, int count, const Vec *positions) {
    int64_t cell_room = scene->cell_count, position_room = scene->site_count;
    int64_t velocity_room = scene->site_count, sites = scene->site_count;
    REQUIRE(scene->cell_count + count <= MOST_CELLS, "%d cells are above the limit of %d",
            scene->cell_count + count, MOST_CELLS);
    RESERVE(scene->cells, cell_room, scene->cell_count + count);
    for (int c = 0; c < count; c++) {
        Cell *cell = &scene->cells[scene->cell_count++];
        *cell = cells[c];
        cell->first_site = (int)sites;
        sites += cell->sites.data;
        REQUIRE(sites <= MOST_SITES, "the cells have more than the limit of %d data sites in all",
                MOST_SITES);
    }
    RESERVE(scene->frame.position, position_room, sites);
    RESERVE(scene->frame.velocity, velocity_room, sites);
    COPY(scene->frame.position + scene->site_count, positions, sites - scene->site_count);
    scene->site_count = (int)sites;
    come_to_rest(scene);
}

int scene_remove_cells(Scene *scene, CellKind kind) {
    const int before = scene->cell_count;
    Frame *frame = &scene->frame;
    scene->cell_count = scene->site_count = 0;
    for (int c = 0; c < before; c++) {
        Cell cell = scene->cells[c];
        if (cell.kind == (int)kind)
            continue;
        const size_t bytes = (size_t)cell.sites.data * sizeof(Vec);
        memmove(frame->position + scene->site_count, frame->position + cell.first_site, bytes);
        memmove(frame->velocity + scene->site_count, frame->velocity + cell.first_site, bytes);
        cell.first_site = scene->site_count;
        scene->site_count += cell.sites.data;
        scene->cells[scene->cell_count++] = cell;
    }
    if (scene->cell_count < before)
        come_to_rest(scene);
    return before - scene->cell_count;
}

void scene_add_history(Scene *scene, const char *line) {
    text_append(&scene->history, "%s%s", scene->history && *scene->history ? "\n" : "", line);
}

void scene_free(Scene *scene) {
    free(scene->cells);
    free(scene->wall.anchor);
    free(scene->wall.normal);
    free(scene->wall.area);
    free(scene->wall.offset);
    free(scene->wall.velocity);
    free(scene->wall.memory);
    frame_free(&scene->frame);
    free(scene->base);
    free(scene->history);
    *scene = (Scene){0};
}

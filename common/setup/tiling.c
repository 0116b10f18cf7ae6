#include "setup/tiling.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"

const Option TILING_OPTIONS[] = {
    {"--copies", OPTION_VECTOR, "NX,NY,NZ", "how many along each axis", DIM_NUMBER, SIGN_POSITIVE,
     .required = true},
    {0},
};

typedef struct {
    const Scene *tile;
    int n[3], count;
} Tiling;

static Tiling read_tiling(const Scene *tile, const Args *args) {
    const Problem *problem = &tile->problem;
    REQUIRE(!problem->domain.is_open, "an open vessel does not repeat; blood-init rbcs fills it");
    const Vec copies = args_vector(args, "--copies");
    Vec cells;
    for (int a = 0; a < 3; a++) {
        REQUIRE(copies.at[a] == floor(copies.at[a]), "--copies has %g, which is no whole number",
                copies.at[a]);
        cells.at[a] = copies.at[a] * problem->domain.n[a];
    }
    domain_check_grid(cells.at);
    REQUIRE(!wall_is_vessel(&problem->wall) || copies.y * copies.z == 1,
            "a vessel repeats only along x; give --copies %g,1,1", copies.x);
    REQUIRE(problem->domain.periodic || copies.y == 1,
            "the box has walls in y, so it repeats only along x and z; give --copies %g,1,%g",
            copies.x, copies.z);
    const double count = copies.x * copies.y * copies.z;
    REQUIRE(count * problem->cell_count <= MOST_CELLS &&
                count * problem->site_count <= MOST_SITES &&
                count * problem->wall.count <= MOST_WALL_POINTS,
            "%g copies are above the limits of %d cells, %d data sites or %d wall points", count,
            MOST_CELLS, MOST_SITES, MOST_WALL_POINTS);
    return (Tiling){tile, {(int)copies.x, (int)copies.y, (int)copies.z}, (int)count};
}

static Vec shift_of(const Tiling *self, int copy) {
    const Vec size = domain_size(&self->tile->problem.domain);
    const int line = copy / self->n[0], layer = line / self->n[1];
    return vec(size.x * (copy % self->n[0]) + self->tile->frame.image_offset * (line % self->n[1]),
               size.y * (line % self->n[1]), size.z * layer);
}

static void repeat_wall(const Tiling *self, Scene *scene) {
    const Wall *from = &self->tile->problem.wall;
    Wall *to = &scene->problem.wall;
    *to = (Wall){from->shape, 0, from->stiffness, from->damping,
                 .covered_top_area = self->n[0] * self->n[2] * from->covered_top_area};
    scene_allocate_wall(scene, self->count * from->count);
    for (int p = 0; p < to->count; p++) {
        const int i = p % from->count;
        to->anchor[p] = vec_add(from->anchor[i], shift_of(self, p / from->count));
        to->normal[p] = from->normal[i];
        to->area[p] = from->area[i];
        to->role[p] = from->role[i];
        scene->state.wall_offset[p] = self->tile->state.wall_offset[i];
        scene->state.wall_velocity[p] = self->tile->state.wall_velocity[i];
        scene->frame.wall_traction[p] = self->tile->frame.wall_traction[i];
    }
}

/* Each cell is copied from the periodic image whose centre is in the tile. */
static void repeat_cells(const Tiling *self, Scene *scene) {
    const Problem *tile = &self->tile->problem;
    const int count = self->count * tile->cell_count;
    memory_require(72.0 * self->count * tile->site_count, "this scene");
    Cell *cells = NEW(Cell, count);
    Vec *positions = NEW(Vec, (int64_t)self->count * tile->site_count), *next = positions;
    for (int c = 0; c < count; c++) {
        cells[c] = tile->cells[c % tile->cell_count];
        const Vec *points = scene_positions(self->tile, c % tile->cell_count),
                  centre = vec_mean(points, cells[c].sites.data);
        const Vec shift = vec_add(vec_sub(domain_fold(&tile->domain, centre), centre),
                                  shift_of(self, c / tile->cell_count));
        for (int i = 0; i < cells[c].sites.data; i++)
            *next++ = vec_add(points[i], shift);
    }
    scene_add_cells(scene, cells, count, positions);
    for (int i = 0; i < scene->problem.site_count; i++) {
        /* A site keeps its velocity relative to the uniform shear. */
        const int from = i % tile->site_count;
        const double rise = positions[i].y - self->tile->frame.position[from].y -
                            (self->n[1] - 1) * domain_size(&tile->domain).y / 2;
        scene->frame.velocity[i] = vec_step(self->tile->frame.velocity[from],
                                            self->tile->frame.shear_rate * rise, vec(1, 0, 0));
    }
    const Frame *old = &self->tile->frame, *frame = &scene->frame;
    for (int c = 0; c < count; c++) {
        const int from = c % tile->cell_count;
        frame->nucleus[c] = old->nucleus[from];
        frame->stress_dose[c] = old->stress_dose[from];
        frame->activation[c] = old->activation[from];
        frame->released[c] = old->released[from];
        frame->saturation[c] = old->saturation[from];
    }
    for (int64_t i = 0; i < frame->counts.of[PLACE_CELL_SOLUTE]; i++)
        frame->cell_mean[i] = old->cell_mean[i % old->counts.of[PLACE_CELL_SOLUTE]];
    FREE_ALL(cells, positions);
}

static void repeat_injuries(const Tiling *self, Problem *problem) {
    const Problem *tile = &self->tile->problem;
    problem->injuries = NEW(Injury, (int64_t)self->count * tile->injury_count);
    for (const Injury *k = tile->injuries; k < tile->injuries + tile->injury_count; k++)
        for (int copy = 0; copy < (k->radius > 0 ? self->count : 1); copy++) {
            Injury *injury = &problem->injuries[problem->injury_count++];
            *injury = *k;
            injury->centre = vec_add(k->centre, shift_of(self, copy));
        }
    REQUIRE(problem->injury_count <= MOST_INJURIES, "%d copies are above the limit of %d injuries",
            self->count, MOST_INJURIES);
    const Frame *frame = &self->tile->frame;
    bool bound = false;
    for (int64_t r = 0; r < frame->counts.of[PLACE_RECEPTOR]; r++)
        bound |= frame->bond_injury[r] != NO_INJURY;
    if (bound)
        note("the copies start with no bonds");
}

static void repeat_sources(const Tiling *self, Scene *scene) {
    const Problem *tile = &self->tile->problem;
    Problem *problem = &scene->problem;
    REQUIRE((int64_t)self->count * tile->source_count <= MOST_SOURCES,
            "%d copies are above the limit of %d sources", self->count, MOST_SOURCES);
    problem->sources = NEW(SoluteSource, (int64_t)self->count * tile->source_count);
    int *started = NEW(int, (int64_t)self->count * tile->source_count);
    for (int k = 0; k < tile->source_count; k++)
        for (int copy = 0; copy < (tile->sources[k].radius > 0 ? self->count : 1); copy++) {
            started[problem->source_count] = self->tile->frame.source_started[k];
            SoluteSource *source = &problem->sources[problem->source_count++];
            *source = tile->sources[k];
            source->centre = vec_add(source->centre, shift_of(self, copy));
            source->centre.x = wrap(source->centre.x, domain_size(&problem->domain).x);
        }
    scene_fit(scene);
    for (int k = 0; k < problem->source_count; k++)
        scene->frame.source_started[k] = started[k];
    free(started);
}

static void repeat_solutes(const Tiling *self, Scene *scene) {
    const Problem *tile = &self->tile->problem;
    Problem *problem = &scene->problem;
    problem->activates = tile->activates;
    problem->activation = tile->activation;
    problem->solutes = NEW(Solute, problem->solute_count = tile->solute_count);
    repeat_sources(self, scene);
    const Frame *from = &self->tile->frame, *to = &scene->frame;
    for (int s = 0; s < tile->solute_count; s++) {
        REQUIRE(self->n[1] == 1 || from->image_offset == 0 || isnan(from->plasma_mean[s]),
                "the field of %s cannot be repeated along y between offset images; tile first, or "
                "start it anew with cell-gen solute",
                tile->solutes[s].name);
        problem->solutes[s] = tile->solutes[s];
        to->plasma_mean[s] = from->plasma_mean[s];
        to->tissue_mean[s] = from->tissue_mean[s];

        to->made[s] = self->count * from->made[s];
        to->used[s] = self->count * from->used[s];
        to->restored[s] = self->count * from->restored[s];
    }
}

static void repeat_frame(const Tiling *self, Frame *to) {
    const Frame *from = &self->tile->frame;
    to->time = from->time;
    for (int s = 0; s < to->counts.of[PLACE_SOLUTE]; s++) {
        to->amount[s] = self->count * from->amount[s];
        to->inside_amount[s] = self->count * from->inside_amount[s];
        to->tissue_amount[s] = self->count * from->tissue_amount[s];
    }
    to->guards = from->guards;
    to->shear_rate = from->shear_rate;
    to->image_offset = self->n[1] * from->image_offset;
    to->kinetic_energy = self->count * from->kinetic_energy;
    to->wall_energy = self->count * from->wall_energy;
    to->wall_drag = self->count * from->wall_drag;
    to->wall_displacement = from->wall_displacement;
    to->vessel_flow_rate = from->vessel_flow_rate;
    to->gradient = from->gradient;
    for (int64_t j = 0; j < to->counts.of[PLACE_ROW]; j++) {
        to->mean_u[j] = from->mean_u[j % from->counts.of[PLACE_ROW]];
        to->mean_w[j] = from->mean_w[j % from->counts.of[PLACE_ROW]];
    }
    for (int64_t i = 0; i < to->counts.of[PLACE_SECTION]; i++)
        to->section_u[i] = from->section_u[i];
}

/* Layers of copies are offset, and move past each other. So the fields are not copied, and the
 * fluid starts from its mean profile. */
static void repeat_shear(const Tiling *self, Scene *scene) {
    const Domain *tile = &self->tile->problem.domain;
    for (int layer = 0, j = 0; layer < self->n[1]; layer++)
        for (; j < (layer + 1) * tile->n[1]; j++)
            scene->frame.mean_u[j] += tile->images.speed * (layer - (self->n[1] - 1) / 2.0);
}

Scene tiling_scene(Reader *source, const Args *args) {
    const Tiling self = read_tiling(&source->scene, args);
    Domain domain = source->scene.problem.domain;
    for (int a = 0; a < 3; a++)
        domain.n[a] *= self.n[a];
    domain.flow_rate *= self.n[1] * self.n[2];
    domain.images = (Images){self.n[1] * domain.images.offset, self.n[1] * domain.images.speed};
    Scene scene = scene_new(&domain);
    repeat_wall(&self, &scene);
    repeat_solutes(&self, &scene);
    repeat_cells(&self, &scene);
    repeat_injuries(&self, &scene.problem);
    repeat_frame(&self, &scene.frame);
    if (self.n[1] > 1 && domain_is_sheared(&domain)) {
        repeat_shear(&self, &scene);
        source->stored.of[FIELD_FLUID] = 0;
    }
    scene.provenance = source->scene.provenance;
    source->scene.provenance = (Provenance){0};
    source->has_pressure_modes = false;
    return scene;
}

#include "job/input.h"

#include <unistd.h>

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "base/text.h"
#include "files/stream.h"
#include "gaps/crossing.h"
#include "membrane/volume.h"
#include "models/shape.h"
#include "rigid/check.h"
#include "scene/compact.h"
#include "scene/slots.h"
#include "step/load_balance.h"

/* A relative error. It is above that of volume_of_cell on the coarsest cells. */
static const double NOTED_VOLUME_ERROR = 0.02;

/* In grid spacings. A platelet in shear turns a tenth too slowly at the least radius, and is within
 * 1% at the resolved one. */
static const double LEAST_PLATELET_RADIUS = 3.6, RESOLVED_PLATELET_RADIUS = 6.2;

static void load_in_blocks(JobInput *self, Reader *reader) {
    partition_free(&self->partition);
    self->partition = partition_in_blocks(&reader->scene.problem);
    reader_load(reader, &self->partition);
}

static bool resume(JobInput *self, const Job *job, Reader *reader) {
    const char *name = job->checkpoint;
    char *found = name && ranks_is_root() && access(name, F_OK) == 0 ? stream_input(name) : NULL;
    char *path = ranks_broadcast_text(found);
    free(found);
    if (!path)
        return false;
    reader_close(reader);
    reader_open_summary(reader, path, name);
    free(path);
    if (reader->file.version == 1)
        run_key_add_format_1(&self->key, job);
    REQUIRE(run_key_is_in(&self->key, &reader->file) && reader->scene.state.in_motion,
            "the checkpoint '%s' is of a different input or different options; remove it, or name "
            "another",
            name);
    load_in_blocks(self, reader);
    if (ranks_is_root())
        note("going on from %s, in '%s'", units_show_time(reader->scene.frame.time).text, name);
    return true;
}

/* Returns a message about a fault in the cell, or null. The caller frees the result. */
typedef char *CellCheck(const Problem *problem, int number, const Vec *points);

/* Returns, on every rank, the message for the first cell that has one. The caller frees it. */
static char *first_message(const Scene *scene, CellCheck *check) {
    const Vec *points = scene->frame.position;
    char *local_message = NULL;
    int c = 0;
    for (; c < scene->problem.cell_count && !local_message; c++)
        if (partition_owns(scene->partition, c)) {
            local_message = check(&scene->problem, c, points);
            points += scene->problem.cells[c].sites.data;
        }
    char *message = ranks_first_text(local_message, c);
    free(local_message);
    return message;
}

/* The volume guard is meant for leaks, but it would also change a wrong starting volume. */
static char *wrong_volume(const Problem *problem, int number, const Vec *points) {
    const Cell *cell = &problem->cells[number];
    const double ratio = volume_of_cell(cell, points) / shape_kept_volume(cell);
    return cell_is_rigid(cell) || fabs(ratio - 1) <= NOTED_VOLUME_ERROR
               ? NULL
               : text_format("cell %d has %.3g times the volume that its volume_ratio gives; the "
                             "volume guard will restore that, in this cell and any other",
                             cell->identity, ratio);
}

static void check_receptors(const Problem *problem) {
    bool any = false;
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++) {
        const Cell *cell = problem_any_cell(problem, c);
        REQUIRE(cell->receptors == receptors_needed(problem, cell),
                "cell %d has %d receptors, and the injuries' densities give it %d; pass the scene "
                "through cell-gen set",
                cell->identity, cell->receptors, receptors_needed(problem, cell));
        any |= cell->receptors > 0;
    }
    if (problem->injury_count > 0 && !any && ranks_is_root())
        note("no cell has receptors for the injury; see --binds and --site-density of cell-gen "
             "injury");
}

static void note_coarse_platelets(const Problem *problem) {
    for (int c = 0; c < problem->cell_count + problem->feed.count && ranks_is_root(); c++) {
        const Cell *cell = problem_any_cell(problem, c);
        if (cell->kind == KIND_PLATELET && !cell_is_rigid(cell) &&
            cell->radius < LEAST_PLATELET_RADIUS * problem->domain.spacing) {
            note("this grid is too coarse for a flexible platelet, which will turn too slowly; a "
                 "spacing of %.2g um resolves it",
                 cell->radius / RESOLVED_PLATELET_RADIUS);
            return;
        }
    }
}

/* A rigid sphere's drag is 4% too large at two spacings across, and 16% at one and a half. */
static void note_small_bodies(const Problem *problem) {
    for (int c = 0; c < problem->cell_count + problem->feed.count && ranks_is_root(); c++) {
        const Cell *cell = problem_any_cell(problem, c);
        const double radius = sqrt(shape_area(cell) / (4 * M_PI));
        if (cell_is_rigid(cell) && radius < 0.99 * problem->domain.spacing) {
            note("a rigid %s is under two spacings across, so its drag will be too large; a "
                 "spacing of %.2g um resolves it",
                 KIND_NAMES[cell->kind], radius);
            return;
        }
    }
}

static void note_short_bonds(const Problem *problem, double contact_range) {
    for (int k = 0; k < problem->injury_count && ranks_is_root(); k++)
        if (problem->injuries[k].reach <= contact_range) {
            note("a bond reaches %g um, and contact keeps cells about %g um from the wall, so few "
                 "or none will form; see --bond-reach of cell-gen injury",
                 problem->injuries[k].reach, contact_range);
            return;
        }
}

static void note_weightless(const Problem *problem) {
    bool has_weight = false;
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++)
        has_weight |=
            vec_norm(cell_buoyant_weight(problem_any_cell(problem, c), &problem->domain)) > 0;
    if (vec_norm(problem->domain.gravity) > 0 && !has_weight && ranks_is_root())
        note("gravity moves nothing, as no cell's density differs from the fluid's; see "
             "--interior-density of cell-gen");
}

static bool has_inlet_source(const Problem *problem, int solute) {
    bool any = false;
    for (int k = 0; k < problem->source_count; k++)
        any |= problem->sources[k].solute == solute && problem->sources[k].type == SOURCE_OPENING;
    return any;
}

static void note_idle_chemistry(const Problem *problem) {
    bool has_platelet = false;
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++)
        has_platelet |= problem_any_cell(problem, c)->kind == KIND_PLATELET;
    if (problem->activates && !has_platelet)
        note("the scene has no platelet to activate");
    for (int s = 0; s < problem->solute_count; s++) {
        const Solute *solute = &problem->solutes[s];
        if (solute_is_oxygen(solute))
            continue;
        if (solute->permeability[PHASE_CELLS] > 0 && problem->cell_count + problem->feed.count == 0)
            note("the --permeability of %s is that of cells, and there are none; a wall has "
                 "--wall-permeability",
                 solute->name);
        if (solute->permeability[PHASE_TISSUE] > 0 && problem->wall.count == 0)
            note("the --wall-permeability of %s does nothing, as the box's own walls have nothing "
                 "behind them",
                 solute->name);
        if (problem->domain.is_open && solute->initial[PHASE_PLASMA] > 0 &&
            !has_inlet_source(problem, s))
            note("the plasma that enters has no %s; see --opening of cell-gen source",
                 solute->name);
    }
}

static void check_for_reference(const Problem *problem) {
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++) {
        const Cell *cell = problem_any_cell(problem, c);
        REQUIRE(!cell_thins(cell),
                "the membrane of cell %d thins, which --reference cannot follow; give it "
                "--flow-index 1",
                cell->identity);
        REQUIRE(!cell_has_cytoplasm(cell) && cell->cortical_tension + cell->nucleus_radius == 0,
                "cell %d has a cortical tension, a nucleus or a viscosity ratio above 20, which "
                "--reference cannot follow",
                cell->identity);
    }
}

static void check_cells(const Job *job, const Scene *scene) {
    if (job->method.reference)
        check_for_reference(&scene->problem);
    note_weightless(&scene->problem);
    if (ranks_is_root())
        note_idle_chemistry(&scene->problem);
    check_receptors(&scene->problem);
    const char *leak = first_message(scene, rigid_cell_spacing_error);
    REQUIRE(!leak, "%s", leak);
    crossing_check(scene, 0);
    note_coarse_platelets(&scene->problem);
    note_small_bodies(&scene->problem);
    note_short_bonds(&scene->problem, job->method.contact_range);
    char *volume =
        job->method.guards >> GUARD_VOLUME & 1 ? first_message(scene, wrong_volume) : NULL;
    if (volume && ranks_is_root())
        note("%s", volume);
    free(volume);
}

static void add_slots(JobInput *self, Problem *problem) {
    int64_t room = problem->cell_count;
    const int before = problem->cell_count;
    slots_provide(problem);
    for (int c = before; c < problem->cell_count; c++) {
        RESERVE(self->partition.cell_owner, room, c + 1);
        self->partition.cell_owner[c] = NOBODY;
    }
}

/* Load balancing needs every cell's position. So each rank first reads a contiguous block of the
 * cells, and then reads the cells that are assigned to it. */
void job_input_load(JobInput *input, const Job *job, Reader *reader) {
    *input = (JobInput){0};
    load_in_blocks(input, reader);
    input->key = run_key_new(job, reader);
    input->resumed = resume(input, job, reader);
    if (ranks_count() > 1) {
        const Partition balanced = load_balance_scene(&reader->scene);
        partition_free(&input->partition);
        input->partition = balanced;
        reader_load(reader, &input->partition);
    }
    if (!input->resumed) {
        check_cells(job, &reader->scene);
        add_slots(input, &reader->scene.problem);
    }
    compact_choose(&reader->scene.problem, job->frame_sites);
    partition_count(&input->partition);
    scene_fit(&reader->scene);
}

/* The solutes' state at the start of a run: from the last frame and its fields, or from their
 * initial values. */
#include "base/fail.h"
#include "base/memory.h"
#include "fluid/fields.h"
#include "models/shape.h"
#include "openings/passage.h"
#include "solutes/ledger.h"
#include "solutes/species.h"

/* Hands out the parts of one block of memory. With a null block, it only counts their bytes. */
typedef struct {
    char *block;
    size_t used;
} Arena;

static void *take(Arena *arena, size_t bytes) {
    const size_t start = arena->used;
    arena->used += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return arena->block ? arena->block + start : NULL;
}

static real *take_field(Arena *arena, const Grid *grid, bool is_needed) {
    real *field = is_needed ? take(arena, (size_t)(grid->size + LANES) * sizeof(real)) : NULL;
    return field ? field + grid->origin : NULL;
}

static bool any_cell_holds(const Problem *problem, const Frame *frame, int s) {
    double held = 0;
    for (int64_t i = s; i < frame->counts.of[PLACE_CELL_SOLUTE]; i += problem->solute_count)
        held += frame->cell_mean[i] > 0;
    for (const SoluteSource *source = problem->sources;
         source < problem->sources + problem->source_count; source++)
        held += source->solute == s && source->inside > 0;
    ranks_max(&held, 1);
    return held > 0;
}

/* A phase that a solute can never be in costs nothing. */
static bool reaches(const Problem *problem, const Frame *frame, int s, Phase phase) {
    const Solute *solute = &problem->solutes[s];
    const bool enters =
        solute->permeability[phase] > 0 || solute->initial[phase] > 0 || solute_is_oxygen(solute);
    return phase == PHASE_PLASMA ? true
           : phase == PHASE_CELLS
               ? problem->cell_count > 0 && (enters || any_cell_holds(problem, frame, s))
               : problem->wall.count > 0 && (enters || frame->tissue_mean[s] > 0);
}

static size_t lay_out(Solutes *self, const Frame *frame, Arena arena) {
    const Problem *problem = self->problem;
    const Grid *grid = &self->fluid->grid;
    const size_t per_cell = (size_t)phases_compartment_count(problem) * sizeof(double);
    self->share = take(&arena, per_cell);
    self->identity = take(&arena, per_cell);
    for (int s = 0; s < problem->solute_count; s++) {
        Species *species = &self->species[s];
        *species = (Species){&problem->solutes[s], s};
        for (Phase p = 0; p < PHASES; p++)
            species->field[p] = take_field(&arena, grid, reaches(problem, frame, s, p));
        species->saturation =
            take_field(&arena, grid, solute_is_oxygen(species->solute) && problem->cell_count > 0);
        species->mean = take(&arena, per_cell);
        species->mean_saturation = take(&arena, per_cell);
        species->passed = take(&arena, (size_t)problem->opening_count * sizeof(double));
        species->totals = take(&arena, sizeof(Totals));
    }
    return arena.used;
}

static void allocate(Solutes *self, const Frame *frame) {
    const Problem *problem = self->problem;
    const Grid *grid = &self->fluid->grid;
    Counts counts = self->state->counts;
    self->species = NEW(Species, problem->solute_count);
    counts.of[PLACE_SOLUTE_STATE] = (int64_t)lay_out(self, frame, (Arena){0});
    state_resize(self->state, counts);
    self->state->solutes = NEW(char, counts.of[PLACE_SOLUTE_STATE]);
    lay_out(self, frame, (Arena){self->state->solutes});
    bool is_needed[PHASES] = {[PHASE_CELLS] =
                                  problem->activates && problem->activation.agonist != NO_SOLUTE};
    EACH_SPECIES(self, species)
        for (Phase p = 0; p < PHASES; p++) {
            is_needed[p] |= species->field[p] != NULL;
            self->before[p] = species->saturation ? grid_new_field(grid) : self->before[p];
        }
    self->phases = phases_new(problem, is_needed);
    self->diffusion = diffusion_solver_new(self->phases);
    self->flow = wall_flow_new(self->phases);
    self->sources = sources_new(self->phases);
    self->reports = NEW(CellReport, problem->cell_count);
    self->whole_volume = NEW(double, problem->cell_count);
    self->volume = NEW(double, phases_compartment_count(problem));
    self->agonist = NEW(double, problem->cell_count);
    self->work[0] = grid_new_field(grid);
    self->work[1] = grid_new_field(grid);
}

/* Gives all ranks a value of the frame for each cell. `values` has `stride` for each local cell. */
static void gather(const Solutes *self, const double *values, ptrdiff_t stride, int offset,
                   double *all) {
    EACH_LOCAL_CELL(self->cells, local)
        all[local->number] = values[local->index * stride + offset];
    ranks_sum(all, self->problem->cell_count);
}

static void load_shares(Solutes *self, const Frame *frame) {
    const Problem *problem = self->problem;
    for (int c = 0; c < problem->cell_count; c++) {
        self->identity[c] = problem->cells[c].identity;
        self->whole_volume[c] = shape_kept_volume(&problem->cells[c]);
    }
    gather(self, frame->share_within, 1, 0, self->share);
    passage_find(self->cells);
    solutes_gather_cells(self, 0);
    for (int c = 0; c < problem->cell_count; c++)
        if (isnan(self->share[c]) || self->reports[c].opening == NO_OPENING)
            self->share[c] = self->reports[c].share;
    solutes_find_volumes(self);
}

/* Sets `is_new` for the cells that start from the initial value. */
static void load_means(const Solutes *self, const Species *species, const Frame *frame,
                       bool *is_new) {
    const Problem *problem = self->problem;
    const int s = species->number, plasma = phases_compartments(problem, PHASE_PLASMA).first;
    const double *initial = species->solute->initial;
    gather(self, frame->cell_mean, problem->solute_count, s, species->mean);
    if (species->saturation)
        gather(self, frame->saturation, 1, 0, species->mean_saturation);
    for (int c = 0; c < problem->cell_count; c++) {
        is_new[c] = isnan(species->mean[c]) && problem->cells[c].identity != VACANT;
        if (isnan(species->mean[c]))
            species_fill_cell(species, problem, c, initial[PHASE_CELLS]);
        else if (species->saturation && problem->cells[c].kind != KIND_RBC)
            species->mean_saturation[c] = NAN;
    }
    species->mean[plasma] =
        isnan(frame->plasma_mean[s]) ? initial[PHASE_PLASMA] : frame->plasma_mean[s];
    species->mean[plasma + 1] =
        isnan(frame->tissue_mean[s]) ? initial[PHASE_TISSUE] : frame->tissue_mean[s];
    *species->totals = (Totals){frame->entered[s], frame->left[s],     frame->made[s],
                                frame->used[s],    frame->restored[s], frame->tracked_centre[s]};
    for (int k = 0; k < problem->opening_count; k++)
        species->passed[k] = frame->solute_passed[s * problem->opening_count + k];
}

typedef struct {
    Fluid *fluid;
    const Reader *file; /* null for a solute that starts anew */
    const bool *is_new; /* for each cell */
} FieldSource;

/* Reads a field, or else fills it evenly, as it does in a new cell. It is `elsewhere` beyond the
 * cells that have a mean. Returns whether it was read. */
static bool load_field(const Solutes *self, FieldSource from, Field stored, Phase phase,
                       real *field, double factor, const double *means, double elsewhere) {
    const Phases *phases = self->phases;
    const Grid *grid = &phases->grid;
    double is_missing = 1;
    if (from.file && reader_has_field(from.file, stored)) {
        is_missing = 0;
        stored.set = from.file->last_fields;
        fields_read(from.fluid, &from.file->file, stored, field);
    }
    EACH_NODE(grid, node) {
        is_missing += isnan(field[node.index]);
        field[node.index] = (real)fmax(field[node.index], 0);
    }
    ranks_max(&is_missing, 1);
    const int first = phases_compartments(self->problem, phase).first;
    EACH_NODE(grid, node) {
        const int owner = phase == PHASE_CELLS ? (int)phases->membranes.owner[node.index] : first;
        const bool has_mean = owner != NO_OWNER && !isnan(means[owner]);
        if (is_missing > 0 || (has_mean && phase == PHASE_CELLS && from.is_new[owner]))
            field[node.index] = (real)(has_mean ? means[owner] / factor : elsewhere);
    }
    return is_missing == 0;
}

/* A bolus replaces what is in its ball. A cell that the solute can enter gets it too. */
static void place_bolus(const Solutes *self, const Species *species, int k) {
    const SoluteSource *source = &self->problem->sources[k];
    const Solute *solute = species->solute;
    const double values[2] = {source->concentration,
                              !isnan(source->inside)
                                  ? source->inside / solute->partition[PHASE_CELLS]
                              : solute->permeability[PHASE_CELLS] > 0 ? source->concentration
                                                                      : NAN};
    for (Phase p = PHASE_PLASMA; p <= PHASE_CELLS; p++) {
        real *field = species->field[p],
             *saturation = p == PHASE_CELLS ? species->saturation : NULL;
        if (!field || isnan(values[p]))
            continue;
        EACH_SOURCE_NODE(&self->sources.of[k], node) {
            field[node->index] += (real)(node->weight * (values[p] - field[node->index]));
            if (saturation)
                saturation[node->index] +=
                    (real)(node->weight *
                           (solute_saturation(solute, values[p]) - saturation[node->index]));
        }
        ledger_measure(self->phases, p, field, solute_partition(solute, p), species->mean);
        if (saturation)
            ledger_measure(self->phases, p, saturation, 1, species->mean_saturation);
    }
}

static void load_species(const Solutes *self, const Species *species, const Frame *frame,
                         FieldSource from) {
    const Problem *problem = self->problem;
    const int s = species->number;
    const bool has_run = !isnan(frame->plasma_mean[s]);
    from.file = has_run ? from.file : NULL;
    bool *is_new = NEW(bool, problem->cell_count);
    from.is_new = is_new;
    load_means(self, species, frame, is_new);
    const double inside =
        species->solute->initial[PHASE_CELLS] / species->solute->partition[PHASE_CELLS];
    bool is_whole = true;
    for (Phase p = 0; p < PHASES; p++) {
        if (species->field[p])
            is_whole &= load_field(self, from, (Field){table_row(SOLUTE_FIELDS[p]), .layer = s}, p,
                                   species->field[p], solute_partition(species->solute, p),
                                   species->mean, inside);
        REQUIRE(p != PHASE_PLASMA || is_whole || !has_run,
                "the scene has no field of %s at its last frame; go on from the end of a run, or "
                "start it anew with cell-gen solute",
                species->solute->name);
    }
    if (species->saturation)
        is_whole &= load_field(self, from, (Field){table_row("local_saturation")}, PHASE_CELLS,
                               species->saturation, 1, species->mean_saturation,
                               solute_saturation(species->solute, inside));
    free(is_new);
    for (Phase p = 0; p < PHASES && has_run && isnan(frame->amount[s]); p++)
        if (p != PHASE_CELLS && species->field[p])
            ledger_measure(self->phases, p, species->field[p], solute_partition(species->solute, p),
                           species->mean);
    const Span all = {0, phases_compartment_count(problem)};
    for (int k = 0; k < problem->source_count; k++) {
        if (problem->sources[k].solute != s || problem->sources[k].type != SOURCE_BOLUS ||
            frame->source_started[k])
            continue;
        species_restore(self, species);
        const double before = species_amount(self, species, all);
        place_bolus(self, species, k);
        const double added = has_run ? species_amount(self, species, all) - before : 0;
        *(added > 0 ? &species->totals->made : &species->totals->used) += fabs(added);
        is_whole = false;
    }
    if (!is_whole)
        species_extend(self, species);
}

Solutes *solutes_open(Carrier carrier, const Frame *frame, const Reader *file) {
    const Problem *problem = carrier.cells->problem;
    if (problem->solute_count == 0)
        return NULL;
    Solutes *self = NEW(Solutes, 1);
    *self =
        (Solutes){problem,       carrier.state,    carrier.cells,
                  carrier.fluid, carrier.openings, .blood_volume = problem_blood_volume(problem)};
    allocate(self, frame);
    load_shares(self, frame);
    solutes_cut_grid(self);
    EACH_SPECIES(self, species)
        load_species(self, species, frame, (FieldSource){carrier.fluid, file});
    return self;
}

void solutes_close(Solutes *solutes) {
    if (!solutes)
        return;
    const Grid *grid = &solutes->fluid->grid;
    for (Phase p = 0; p < PHASES; p++)
        grid_free_field(grid, solutes->before[p]);
    grid_free_field(grid, solutes->work[0]);
    grid_free_field(grid, solutes->work[1]);
    wall_flow_free(grid, &solutes->flow);
    sources_free(solutes->phases, &solutes->sources);
    diffusion_solver_free(&solutes->diffusion);
    phases_free(solutes->phases);
    FREE_ALL(solutes->state->solutes, solutes->species, solutes->reports, solutes->whole_volume,
             solutes->volume, solutes->agonist, solutes);
}

/* The solutes' part of a frame, and their fields in a file. */
#include "base/memory.h"
#include "fluid/fields.h"
#include "openings/passage.h"
#include "solutes/species.h"

/* Cells may have entered or left since the last step, or that step may have been undone. */
static void catch_up(Solutes *self) {
    passage_find(self->cells);
    solutes_gather_cells(self, 0);
    solutes_cut_grid(self);
}

static void describe_species(const Solutes *self, const Species *species, Frame *frame) {
    const Problem *problem = self->problem;
    const Totals *totals = species->totals;
    const int s = species->number, plasma = phases_compartments(problem, PHASE_PLASMA).first;
    frame->plasma_mean[s] = species->mean[plasma];
    frame->tissue_mean[s] = problem->wall.count > 0 ? species->mean[plasma + 1] : NAN;
    frame->amount[s] = species_amount(self, species, (Span){0, phases_compartment_count(problem)});
    frame->inside_amount[s] =
        species_amount(self, species, phases_compartments(problem, PHASE_CELLS));
    frame->tissue_amount[s] =
        species_amount(self, species, phases_compartments(problem, PHASE_TISSUE));
    frame->entered[s] = totals->entered;
    frame->left[s] = totals->left;
    frame->made[s] = totals->made;
    frame->used[s] = totals->used;
    frame->restored[s] = totals->restored;
    frame->solute_centre[s] = frame->tracked_centre[s] = totals->centre;
    species_spread(self, species, &frame->solute_centre[s], &frame->solute_variance[s]);
    for (int k = 0; k < problem->opening_count; k++)
        frame->solute_passed[s * problem->opening_count + k] = species->passed[k];
    EACH_LOCAL_CELL(self->cells, local) {
        frame->cell_mean[local->index * problem->solute_count + s] = species->mean[local->number];
        frame->share_within[local->index] = self->share[local->number];
        if (species->saturation)
            frame->saturation[local->index] = species->mean_saturation[local->number];
    }
}

void solutes_describe(Solutes *solutes, Frame *frame) {
    catch_up(solutes);
    EACH_SPECIES(solutes, species)
        describe_species(solutes, species, frame);
    for (int k = 0; k < solutes->problem->source_count; k++)
        frame->source_started[k] = true;
}

/* Returns null for a field of zeros. */
static const real *values_of(const Solutes *self, Field field) {
    const FieldKind kind = field.row->field;
    const Grid *grid = &self->phases->grid;
    if (kind == FIELD_SATURATION)
        return self->species[problem_find_solute(self->problem, OXYGEN)].saturation;
    if (kind == FIELD_CELL_FRACTION)
        return self->phases->fraction[PHASE_CELLS];
    if (kind != FIELD_TISSUE_FRACTION)
        return self->species[field.layer].field[kind - FIELD_IN_PLASMA];
    EACH_BLOCK(grid, i)
        lanes_store(self->work[0] + i, 1 - lanes_load(self->phases->blood + i));
    return self->work[0];
}

void solutes_write_fields(Solutes *solutes, ParallelFile *file, int index) {
    const Grid *grid = &solutes->phases->grid;
    const FieldCounts counts = problem_field_counts(solutes->problem);
    catch_up(solutes);
    CLEAR(solutes->work[1] - grid->origin, grid->size);
    EACH_FIELD(field, counts, index) {
        if (field.row->field == FIELD_FLUID)
            continue;
        const real *values = values_of(solutes, field);
        fields_write(solutes->fluid, file, field, values ? values : solutes->work[1]);
    }
}

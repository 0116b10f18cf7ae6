#include "analysis/concentration.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "scene/cubics.h"

static const char *const FRACTIONS[PHASES] = {NULL, "cell_fraction", "tissue_fraction"};

static Field field_of(const Reader *reader, int fields, int solute, Phase phase) {
    return reader_field(reader, SOLUTE_FIELDS[phase], fields, solute);
}

/* Oxygen's tension is the same on both sides of a surface at equilibrium. */
static double shown_scale(const Reader *reader, int solute, Phase phase) {
    const Solute *given = &reader->scene.problem.solutes[solute];
    return solute_shown_scale(given) *
           (solute_is_oxygen(given) ? 1 : solute_partition(given, phase));
}

static Phase largest_phase(double in_cells, double in_tissue) {
    const double cells = fmax(in_cells, 0), tissue = fmax(in_tissue, 0),
                 plasma = 1 - cells - tissue;
    return plasma >= fmax(cells, tissue) ? PHASE_PLASMA
           : cells >= tissue             ? PHASE_CELLS
                                         : PHASE_TISSUE;
}

/* Returns zeros for a field that the file lacks. The caller frees the result. */
static double *read_layer(const Reader *reader, Field field, int axis, int index) {
    const int *n = reader->grid.n;
    double *values = NEW(double, (int64_t)n[(axis + 1) % 3] * n[(axis + 2) % 3]);
    const Variable variable = row_variable(field.row);
    Slab slab = record_field(field);
    record_narrow(field, &slab, axis, index);
    if (field.layers > 0)
        dataset_read(&reader->file, &variable, slab, values);
    return values;
}

double *concentration_layer(const Reader *reader, int fields, int solute, int axis, int index) {
    const int *n = reader->grid.n;
    double *values[PHASES], *fractions[PHASES] = {0};
    for (Phase p = 0; p < PHASES; p++) {
        values[p] = read_layer(reader, field_of(reader, fields, solute, p), axis, index);
        fractions[p] =
            FRACTIONS[p]
                ? read_layer(reader, reader_field(reader, FRACTIONS[p], fields, 0), axis, index)
                : NULL;
    }
    for (int64_t i = 0; i < (int64_t)n[(axis + 1) % 3] * n[(axis + 2) % 3]; i++) {
        const Phase p = largest_phase(fractions[PHASE_CELLS][i], fractions[PHASE_TISSUE][i]);
        values[PHASE_PLASMA][i] =
            shown_scale(reader, solute, p) * (values[p][i] < 0 ? 0 : values[p][i]);
    }
    FREE_ALL(values[PHASE_CELLS], values[PHASE_TISSUE], fractions[PHASE_CELLS],
             fractions[PHASE_TISSUE]);
    return values[PHASE_PLASMA];
}

static double interpolate(const Reader *reader, Field field, const Cubic along[3]) {
    if (field.layers == 0)
        return 0;
    const Variable variable = row_variable(field.row);
    double *row = NEW(double, reader->grid.n[0]), sum = 0, most = 0;
    for (int r = 0; r < 16; r++) {
        dataset_read(&reader->file, &variable,
                     record_rows(field, along[1].index[r / 4], along[2].index[r % 4], 1), row);
        for (int i = 0; i < 4; i++) {
            sum += along[0].weight[i] * along[1].weight[r / 4] * along[2].weight[r % 4] *
                   row[along[0].index[i]];
            most = fmax(most, row[along[0].index[i]]);
        }
    }
    free(row);
    return isnan(sum) ? NAN : clamp(sum, 0, most);
}

double concentration_at(const Reader *reader, int fields, int solute, Vec point) {
    Cubic along[3];
    cubics_at(&reader->scene.problem.domain, CELL_CENTRED, point, along);
    const Phase phase = largest_phase(
        interpolate(reader, reader_field(reader, FRACTIONS[PHASE_CELLS], fields, 0), along),
        interpolate(reader, reader_field(reader, FRACTIONS[PHASE_TISSUE], fields, 0), along));
    return shown_scale(reader, solute, phase) *
           interpolate(reader, field_of(reader, fields, solute, phase), along);
}

/* The report on blood as a fluid: its viscosity, its stresses, its cell-free layer and its
 * haematocrits. */
#include "analysis/bulk.h"
#include "base/fail.h"
#include "base/memory.h"
#include "reports/reports.h"

void report_rheology(Trajectory *trajectory, Table *table) {
    static const BulkMeasure VALUES[] = {BULK_HEMATOCRIT,      BULK_VISCOSITY,
                                         BULK_CELL_FREE_LAYER, BULK_DISCHARGE_HEMATOCRIT,
                                         BULK_FLOW_RATE,       BULK_WALL_STRESS},
                             ERRORS[] = {BULK_VISCOSITY,       BULK_HEMATOCRIT,
                                         BULK_CELL_FREE_LAYER, BULK_DISCHARGE_HEMATOCRIT,
                                         BULK_FLOW_RATE,       BULK_WALL_STRESS},
                             STRESSES[] = {BULK_N1, BULK_N2, BULK_STORAGE_MODULUS,
                                           BULK_LOSS_MODULUS, BULK_SHEAR_STRESS};
    table_header(
        table,
        "hematocrit relative_viscosity cell_free_layer_um discharge_hematocrit "
        "flow_rate_um3_s wall_shear_stress_pa relative_viscosity_error hematocrit_error "
        "cell_free_layer_error_um discharge_hematocrit_error flow_rate_error_um3_s "
        "wall_shear_stress_error_pa n1_pa n2_pa storage_modulus_pa loss_modulus_pa shear_stress_pa "
        "n1_error_pa n2_error_pa storage_modulus_error_pa loss_modulus_error_pa "
        "shear_stress_error_pa n1_step_bias_pa");
    const Bulk bulk = bulk_measure(trajectory);
    for (int m = 0; m < LENGTH(VALUES); m++)
        TABLE_NUMBERS(table, bulk.of[VALUES[m]].value);
    for (int m = 0; m < LENGTH(ERRORS); m++)
        TABLE_NUMBERS(table, bulk.of[ERRORS[m]].error);
    for (int m = 0; m < LENGTH(STRESSES); m++)
        TABLE_NUMBERS(table, bulk.of[STRESSES[m]].value);
    for (int m = 0; m < LENGTH(STRESSES); m++)
        TABLE_NUMBERS(table, bulk.of[STRESSES[m]].error);
    TABLE_NUMBERS(table, bulk.of[BULK_N1_BIAS].value);
    table_end_row(table);
    if (bulk.no_viscosity)
        note("there is no relative viscosity, as %s", bulk.no_viscosity);
    if (bulk.is_banded)
        note("the cells have left a layer of plasma that takes most of the shear, so this is not "
             "the viscosity of bulk blood; see ib-analyze profile, and try a box that is larger "
             "than the aggregates");
    /* Between sliding images only the first two mean anything: the net flow is 0 but for rounding.
     */
    bulk_note_if_short(&bulk, ERRORS,
                       trajectory->problem->domain.shear_rate != 0 ? 2 : LENGTH(ERRORS),
                       trajectory->reader.file.name);
}

/* ib-analyze: prints a table about a scene. */
#include "base/memory.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "files/stream.h"
#include "reports/reports.h"

typedef struct {
    Report *write; /* null for a report that opens its own inputs, with write_from_args */
    void (*write_from_args)(const Args *args, Table *table);
} ReportWriter;

static int analyze(const Args *args) {
    const ReportWriter *writer = args->command->detail;
    const char *name = args_text(args, "--output");
    for (int i = 0; stream_is_file(name) && (i == 0 || i < args->operand_count); i++)
        stream_check_output(name, i ? args->operands[i] : args_input(args));
    Output output;
    Table table = {stream_open(&output, name)};
    if (writer->write) {
        Trajectory trajectory;
        inputs_open_cells(&trajectory, args);
        writer->write(&trajectory, &table);
        trajectory_close(&trajectory);
    } else {
        writer->write_from_args(args, &table);
    }
    stream_close(&output, table.file);
    return 0;
}

#define ON_RUNS(write)                                                                             \
    "[SCENE...]", ANY_NUMBER, {RANGE_OPTIONS, OPERATOR_OPTIONS},                                   \
        .detail = &(const ReportWriter){write}, .run = analyze

static const Option LABEL_OPTIONS[] = {
    {"--label", OPTION_TEXT, "NAME",
     "count only the cells with this label; - is for those with none", .usual = "all"},
    {0},
};

#define ON_CELLS(write)                                                                            \
    "[SCENE...]", ANY_NUMBER, {LABEL_OPTIONS, RANGE_OPTIONS, OPERATOR_OPTIONS},                    \
        .detail = &(const ReportWriter){write}, .run = analyze

static const Command REPORTS[] = {
    {"info", "List the parameters", ON_RUNS(report_info)},
    {"energy", "Kinetic, elastic and adhesive energy, for each frame", ON_RUNS(report_energy)},
    {"cells",
     "Place, area, volume, shape and velocity, for each cell in each frame",
     "[SCENE...]",
     ANY_NUMBER,
     {CELL_REPORT_OPTIONS, LABEL_OPTIONS, RANGE_OPTIONS, OPERATOR_OPTIONS},
     analyze,
     &(const ReportWriter){NULL, report_cells}},
    {"guards", "The share of the time that each guard acted, for each cell in each frame",
     ON_CELLS(report_guards)},
    {"points", "The data sites of the last frame", ON_CELLS(report_points)},
    {"profile", "Mean velocity, shear rate and haematocrit, for each grid row",
     ON_CELLS(report_profile)},
    {"radial", "The same for each ring of a vessel", ON_CELLS(report_radial)},
    {"flow", "Pressure gradient, flow rate and wall shear stress, for each frame",
     ON_RUNS(report_flow)},
    {"gaps", "The least gaps between surfaces, for each frame", ON_RUNS(report_gaps)},
    {"platelets", "Wall distance, attitude, shape and speed, for each platelet in each frame",
     ON_CELLS(report_platelets)},
    {"events",
     "Episodes of tumbling, wobbling, tank-treading, unicycling, wall contact, rolling and "
     "adhesion",
     ON_CELLS(report_events)},
    {"motion", "The main motion of each cell, and its frequency", ON_CELLS(report_motion)},
    {"rheology",
     "Haematocrit, viscosity, normal stresses, moduli, cell-free layer and flow, with their errors",
     ON_CELLS(report_rheology)},
    {"diffusion",
     "The diffusivities across the flow, for each kind and label of cell",
     "[SCENE...]",
     ANY_NUMBER,
     {DIFFUSION_OPTIONS, LABEL_OPTIONS, RANGE_OPTIONS, OPERATOR_OPTIONS},
     analyze,
     &(const ReportWriter){NULL, report_diffusion}},
    {"stress", "Tension, stretch, force and stresslet, for each cell in each frame",
     ON_CELLS(report_stress)},
    {"bonds", "The number of bonds and their force, for each cell in each frame",
     ON_CELLS(report_bonds)},
    {"solutes", "Amounts, budget, centre and spread, for each solute in each frame",
     ON_RUNS(report_solutes)},
    {"aggregates", "The number and sizes of the red cells' aggregates, for each frame",
     ON_RUNS(report_aggregates)},
    {"wall", "Mean shear stress and pressure, for each point of the immersed wall",
     ON_RUNS(report_wall)},
    {"openings", "Flow rate, pressure, cells and solutes, for each opening of the vessel",
     ON_RUNS(report_openings)},
    {"segments",
     "Flow rate and haematocrit, for each segment of a network",
     "[SCENE...]",
     ANY_NUMBER,
     {SEGMENT_OPTIONS, RANGE_OPTIONS, OPERATOR_OPTIONS},
     analyze,
     &(const ReportWriter){NULL, report_segments}},
    {"probe",
     "Velocity, pressure, shear rate and solutes at a point, for each stored field",
     "[SCENE...]",
     ANY_NUMBER,
     {PROBE_OPTIONS, RANGE_OPTIONS, OPERATOR_OPTIONS},
     analyze,
     &(const ReportWriter){NULL, report_probe}},
    {"convergence",
     "Differences between runs on finer and finer grids, and whether they are more than noise",
     "SCENE SCENE...",
     ANY_NUMBER,
     {RANGE_OPTIONS, OPERATOR_OPTIONS},
     analyze,
     &(const ReportWriter){NULL, report_convergence}},
};

int main(int argc, char **argv) {
    static const Tool tool = {"ib-analyze",
                              "Print a tab-separated report on a scene, or on consecutive ones",
                              "report", REPORTS, LENGTH(REPORTS)};
    return tool_main(&tool, argc, argv);
}

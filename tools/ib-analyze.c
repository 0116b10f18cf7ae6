/* ib-analyze: prints a table about a scene. */
#include "analysis/reports.h"
#include "base/memory.h"
#include "base/stream.h"
#include "base/tool.h"

typedef struct {
    Report *write; /* null for the report on several scenes */
} Detail;

static int analyze(const Args *args) {
    const Detail *detail = args->command->detail;
    const char *name = args_text(args, "--output");
    for (int i = 0; stream_is_file(name) && (i == 0 || i < args->operand_count); i++)
        stream_check_output(name, i ? args->operands[i] : args_input(args));
    Output output;
    Table table = {stream_open(&output, name)};
    if (detail->write) {
        Film film;
        film_open(&film, args, args_input(args));
        detail->write(&film, &table);
        film_close(&film);
    } else {
        report_convergence(args, &table);
    }
    stream_close(&output, table.file);
    return 0;
}

#define REPORT(name, summary)                                                                      \
    {                                                                                              \
#name, summary, "[SCENE]", 1, {FILM_OPTIONS, STORE_OPTIONS }, analyze, &(const Detail) {   \
            report_##name                                                                          \
        }                                                                                          \
    }

static const Command REPORTS[] = {
    REPORT(info, "List the parameters"),
    REPORT(energy, "Kinetic and elastic energy, for each frame"),
    REPORT(cells, "Place, area, volume and shape, for each cell in each frame"),
    REPORT(points, "The data sites of the last frame"),
    REPORT(profile, "Mean velocity, shear rate and haematocrit, for each grid row"),
    REPORT(radial, "The same for each ring of a vessel"),
    REPORT(flow, "Pressure gradient, flow rate and wall shear stress, for each frame"),
    REPORT(gaps, "The least gaps between surfaces, for each frame"),
    REPORT(platelets, "Wall distance, attitude, shape and speed, for each platelet in each frame"),
    REPORT(events, "Episodes of tumbling, wobbling, tank-treading, unicycling and wall contact"),
    REPORT(motion, "The main motion of each cell, and its frequency"),
    REPORT(rheology, "Haematocrit, relative viscosity, cell-free layer and flow rate"),
    {"convergence",
     "Differences and orders between runs on finer and finer grids",
     "SCENE SCENE...",
     ANY_NUMBER,
     {FILM_OPTIONS, STORE_OPTIONS},
     analyze,
     &(const Detail){NULL}},
};

int main(int argc, char **argv) {
    static const Tool tool = {"ib-analyze", "Print a tab-separated report on a scene", "report",
                              REPORTS, LENGTH(REPORTS)};
    return tool_main(&tool, argc, argv);
}

/* The reports of ib-analyze, whose man page defines their columns. */
#pragma once

#include "analysis/trajectory.h"
#include "cli/options.h"
#include "reports/table.h"

typedef void Report(Trajectory *trajectory, Table *table);

Report report_info;                                  /* info.c */
Report report_energy, report_guards;                 /* frames.c */
Report report_points, report_gaps, report_platelets; /* frames.c */
Report report_profile, report_radial, report_flow;   /* flow.c */
Report report_rheology;                              /* rheology.c */
Report report_events, report_motion;                 /* events.c */

Report report_stress, report_wall; /* stresses.c */

Report report_bonds, report_aggregates; /* adhesion.c */

Report report_openings; /* openings.c */

/* In frames.c. */
extern const Option CELL_REPORT_OPTIONS[];
void report_cells(const Args *args, Table *table);

/* In diffusion.c. */
extern const Option DIFFUSION_OPTIONS[];
void report_diffusion(const Args *args, Table *table);

/* The reports that read the stored fields; in probe.c and segments.c. */
extern const Option PROBE_OPTIONS[];
void report_probe(const Args *args, Table *table);

extern const Option SEGMENT_OPTIONS[];
void report_segments(const Args *args, Table *table);

/* Compares the runs that the command's operands name; in convergence.c. */
void report_convergence(const Args *args, Table *table);

/* In solutes.c. */
Report report_solutes;

/* The solutes that a table has a column for. An earlier run may lack some. Free `solutes`. */
typedef struct {
    int count;
    Solute *solutes;
} SoluteColumns;

/* Takes the solutes of this run. */
SoluteColumns solute_columns_new(Trajectory *trajectory, int run);

/* Writes the header: `names`, and then each solute's with `suffix`, or with none its own unit. */
void solute_columns_header(const SoluteColumns *columns, Table *table, const char *names,
                           const char *suffix);

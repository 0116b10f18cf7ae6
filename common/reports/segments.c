/* The report on the flow and the red cells in each segment of a network. */
#include <stdlib.h>

#include "analysis/axes.h"
#include "analysis/probe.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/units.h"
#include "cli/inputs.h"
#include "membrane/surface.h"
#include "membrane/volume.h"
#include "meshes/network.h"
#include "reports/reports.h"

const Option SEGMENT_OPTIONS[] = {
    {"--network", OPTION_PATH, "FILE", "the table of segments, as cell-gen vessel reads it",
     .required = true},
    {0},
};

/* Cells count only in this central fraction of a segment's length, to avoid the junctions. */
static const double MIDDLE_FRACTION = 0.4;

/* A segment's sums over the frames: the flow rate; and for the red cells centred in its middle
 * part, the volume and the volume times the axial velocity. */
typedef struct {
    double flow, volume, volume_velocity;
} Sums;

static Vec direction_of(const Segment *segment) {
    return vec_unit(vec_sub(segment->end[1], segment->end[0]));
}

static void add_cells(const Trajectory *trajectory, const Network *network, Sums *sums) {
    for (int c = 0; c < trajectory->problem->cell_count; c++) {
        const Cell *cell = &trajectory->problem->cells[c];
        const Vec *points = trajectory_positions(trajectory, c);
        if (cell->kind != KIND_RBC)
            continue;
        const Vec centre = axes_solid(points, cell->sites.data).centre,
                  velocity = surface_centre_velocity(points, trajectory_velocities(trajectory, c),
                                                     cell->sites.data);
        for (int s = 0; s < network->count; s++) {
            const Segment *segment = &network->all[s];
            const Vec folded = domain_fold(&trajectory->problem->domain, centre);
            if (fabs(segment_along(segment, folded) - 0.5) > MIDDLE_FRACTION / 2 ||
                vec_norm(segment_offset(segment, folded)) > segment->radius)
                continue;
            const double volume = volume_of_cell(cell, points);
            sums[s].volume += volume;
            sums[s].volume_velocity += volume * vec_dot(velocity, direction_of(segment));
        }
    }
}

/* Returns whether the frame has fields. */
static bool add_flows(const Trajectory *trajectory, const Network *network, Sums *sums) {
    const int fields = trajectory->frame.time > 0
                           ? reader_fields_at(&trajectory->reader, trajectory->frame.time)
                           : NO_FIELDS;
    for (int s = 0; s < network->count && fields != NO_FIELDS; s++) {
        const Segment *segment = &network->all[s];
        sums[s].flow += probe_flow(&trajectory->reader, fields, vec_mean(segment->end, 2),
                                   direction_of(segment), segment->radius);
    }
    return fields != NO_FIELDS;
}

void report_segments(const Args *args, Table *table) {
    const char *name = args_text(args, "--network");
    const Network network = network_read(name, args_text(args, "--output"));
    Trajectory trajectory;
    inputs_open_frames(&trajectory, args);
    for (const Segment *s = network.all; s < network.all + network.count; s++)
        REQUIRE(wall_is_vessel(&trajectory.problem->wall) &&
                    s->radius < vec_norm(domain_size(&trajectory.problem->domain)) &&
                    boundaries_wall_distance(trajectory_boundaries(&trajectory),
                                             vec_mean(s->end, 2)) > 0.8 * s->radius,
                "'%s' line %d: that segment is not in the vessel of '%s'", name, s->line,
                trajectory.reader.file.name);
    Sums *sums = NEW(Sums, network.count);
    double field_frames = 0;
    while (trajectory_next(&trajectory)) {
        add_cells(&trajectory, &network, sums);
        field_frames += add_flows(&trajectory, &network, sums);
    }
    REQUIRE(field_frames > 0,
            "'%s' has no fields of the fluid in those frames; ibstep --fields-every records them",
            trajectory.reader.file.name);
    table_header(table,
                 "segment diameter_um length_um flow_rate_um3_s hematocrit discharge_hematocrit");
    for (int s = 0; s < network.count; s++) {
        const Segment *segment = &network.all[s];
        const double length = vec_distance(segment->end[0], segment->end[1]),
                     flow = sums[s].flow / field_frames,
                     summed_length = MIDDLE_FRACTION * length * trajectory_length(&trajectory);
        TABLE_ROW(table, s, 2 * segment->radius, length, flow * IN_PER_S,
                  sums[s].volume / (summed_length * M_PI * square(segment->radius)),
                  sums[s].volume_velocity / (summed_length * flow));
    }
    trajectory_close(&trajectory);
    FREE_ALL(sums, network.all);
}

/* The reports on adhesion: bonds, and aggregates of red cells. */
#include "reports/reports.h"

#include "adhesion/attraction.h"
#include "analysis/bonds.h"
#include "analysis/membranes.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"

/* The least contact area that joins two cells, in µm². Rims that only graze have less. */
static const double LEAST_CONTACT_AREA = 2;

void report_bonds(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us cell bonds force_pn formed broken wall_bonds max_tension_pn "
                        "force_x_pn force_y_pn force_z_pn firm_bonds");
    while (trajectory_next(trajectory)) {
        CellBonds *cell_bonds = bonds_per_cell(trajectory);
        EACH_SHOWN_CELL(trajectory, c) {
            const CellBonds *bonds = &cell_bonds[c];
            const Vec force = vec_scale(IN_PN, bonds->force);
            TABLE_ROW(table, trajectory->frame.time, trajectory_identity(trajectory, c),
                      bonds->count, vec_norm(force), bonds->formed, bonds->formed - bonds->count,
                      bonds->to_wall, IN_PN * bonds->largest, force.x, force.y, force.z,
                      bonds->firm);
        }
        free(cell_bonds);
    }
}

static int lesser_cell(const Pair *pair) {
    return min_int(pair->local, pair->site.cell);
}

static int greater_cell(const Pair *pair) {
    return max_int(pair->local, pair->site.cell);
}

static int compare_pairs(const void *a, const void *b) {
    return lesser_cell(a) != lesser_cell(b) ? lesser_cell(a) - lesser_cell(b)
                                            : greater_cell(a) - greater_cell(b);
}

/* Joins the cells of each aggregate by union-find, and returns the total area of those contacts. */
static double join_cells(Attraction attraction, const Pairs *pairs, int *parent) {
    qsort(pairs->all, (size_t)pairs->count, sizeof(Pair), compare_pairs);
    double total = 0;
    for (const Pair *from = pairs->all, *to = from, *end = from + pairs->count; from < end;
         from = to) {
        double area = 0;
        for (; to < end && compare_pairs(from, to) == 0; to++)
            area += attraction_touches(&attraction, to->gap) ? to->area : 0;
        if (area < LEAST_CONTACT_AREA)
            continue;
        join_sets(parent, from->local, from->site.cell);
        total += area;
    }
    return total;
}

void report_aggregates(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us aggregates largest mean_size contact_area_um2 aggregated_share");
    const Problem *problem = trajectory->problem;
    while (trajectory_next(trajectory)) {
        const Pairs pairs = membranes_pairs(trajectory);
        int *parent = separate_sets(NEW(int, problem->cell_count), problem->cell_count);
        int *size = NEW(int, problem->cell_count);
        const double area = join_cells(membranes_attraction(trajectory), &pairs, parent);
        for (int c = 0; c < problem->cell_count; c++)
            size[find_root(parent, c)] += problem->cells[c].kind == KIND_RBC;
        int aggregates = 0, largest = 0, aggregated = 0, rbcs = 0;
        for (int c = 0; c < problem->cell_count; c++) {
            aggregates += size[c] > 1;
            aggregated += size[c] > 1 ? size[c] : 0;
            largest = max_int(largest, size[c]);
            rbcs += size[c];
        }
        TABLE_ROW(table, trajectory->frame.time, aggregates, largest,
                  aggregates > 0 ? (double)aggregated / aggregates : largest, area,
                  (double)aggregated / max_int(rbcs, 1));
        FREE_ALL(pairs.all, parent, size);
    }
}

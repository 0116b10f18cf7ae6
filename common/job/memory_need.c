#include "job/memory_need.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/limits.h"
#include "base/memory.h"
#include "fluid/grid.h"
#include "membrane/cytoplasm.h"
#include "parallel/machine.h"
#include "parallel/ranks.h"
#include "rigid/gmres.h"
#include "scene/record.h"
#include "scene/slots.h"

/* Work space, as counted in the solver: words per grid cell with the direct solver and with
 * conjugate gradients, words per row of a cell's jets with --reference, and bytes per wall
 * point. */
static const double DIRECT_WORDS = 22, PCG_WORDS = 42, JET_WORDS = 40, WALL_BYTES = 128;

/* With anything rigid: extra words per grid cell, more in a vessel and more again in an open one;
 * and bytes per point of a rigid surface, mostly for the Krylov vectors of GMRES. */
static const double RIGID_WORDS = 8, VESSEL_WORDS = 4, SOURCE_WORDS = 3,
                    RIGID_BYTES = 450 + 24 * GMRES_MOST_ITERATIONS;

/* Extra words per grid cell for a held flow rate. */
static const double HELD_FLOW_WORDS = 4;

/* With solutes: words per grid cell for the cut cells and the solve in each phase, and in common.
 */
static const double PHASE_WORDS = 12, SOLUTE_WORDS = 20;

/* Words per data site: for a cell's mesh, route and neighbours; and for the stencils of a
 * stress-free shape, with the work space of the solve. */
static const double SITE_WORDS = 70, SHAPE_WORDS = 1100;

/* The live state, its copy for a rollback, and one more while the end of a run is checked. */
enum { STATE_COPIES = 3 };

/* In bytes: the memory of each rank, and the memory that a machine's ranks share. */
typedef struct {
    double rank, machine;
} Need;

static double operators_bytes(const Job *job, const Problem *problem) {
    double bytes = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        int first = 0;
        while (!operator_same_key(problem->cells[first].sites, problem->cells[c].sites))
            first++;
        const OperatorKey key = problem->cells[c].sites;
        bytes += first < c ? 0
                 : job->method.reference
                     ? operator_bytes(key, true)
                     : (job_is_single(job, problem) ? 4 : 8) * SHAPE_WORDS * key.data;
    }
    return bytes;
}

static Need need_of(const Job *job, const Problem *problem) {
    const int *n = problem->domain.n;
    int parts[3];
    grid_divide(n, job->ranks, parts);
    const double word = job_is_single(job, problem) ? 4 : 8;
    const double field =
        word * (n[0] + 2.0 * HALO * parts[0]) * (n[1] + 2 * HALO) * (n[2] + 2.0 * HALO * parts[2]);
    const Counts whole = problem_counts(problem);
    Counts live = whole;
    live.of[PLACE_GRID] = live.of[PLACE_MODES] = (int64_t)field;
    const FieldCounts fields = problem_field_counts(problem);
    const int phases = 1 + fields.of[FIELD_CELL_FRACTION] + fields.of[FIELD_TISSUE_FRACTION];
    live.of[PLACE_SOLUTE_STATE] =
        (int64_t)(field * (phases * problem->solute_count + fields.of[FIELD_SATURATION]));
    double divided = STATE_COPIES * table_bytes(PART_STATE, live) + table_bytes(PART_FRAME, whole) +
                     (problem->solute_count > 0) * (SOLUTE_WORDS + PHASE_WORDS * phases) * field +
                     HELD_FLOW_WORDS * problem->domain.holds_flow * field +
                     (job->method.tolerance > 0 ? PCG_WORDS : DIRECT_WORDS) * field +
                     WALL_BYTES * problem->wall.count;
    if (problem_has_rigid(problem) || (method_sharpens(&job->method) && problem->cell_count > 0))
        divided += (RIGID_WORDS + VESSEL_WORDS * wall_is_vessel(&problem->wall) +
                    SOURCE_WORDS * problem->domain.is_open) *
                       field +
                   RIGID_BYTES * (double)(whole.of[PLACE_RIGID_SITE] + problem->wall.count);
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        divided += SITE_WORDS * word * cell->sites.data +
                   (cell_has_cytoplasm(cell) ? cytoplasm_bytes(cell->sites.data) : 0) +
                   job->method.reference * JET_WORDS * word *
                       (cell->sites.sample + 2.0 * cell->sites.data);
    return (Need){divided / job->ranks + table_bytes(PART_PROBLEM, whole),
                  operators_bytes(job, problem)};
}

/* The need if every slot that the inlets require were occupied. */
static Need need_when_full(const Job *job, const Problem *problem) {
    Problem full = *problem;
    full.cells = NEW(Cell, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++)
        full.cells[c] = problem->cells[c];
    slots_provide(&full);
    const Need need = need_of(job, &full);
    free(full.cells);
    return need;
}

void memory_need_check(const Job *job, const Problem *problem) {
    const Need need = need_when_full(job, problem);
    const Limits *limits = limits_shared();
    memory_require_address_space(need.rank + need.machine, "this run");
    for (int i = 0; i < MOST_LIMITS; i++) {
        const Limit limit = i < limits->count ? limits->all[i] : (Limit){INFINITY};
        const int ranks = ranks_count() > 1 ? machine_ranks_with(limit.key) : job->ranks;
        const double bytes = ranks * need.rank + need.machine;
        REQUIRE(bytes <= limit.bytes || ranks == 1,
                "this run needs %.3g GB of memory for %d ranks on one machine, and %s %.3g GB",
                bytes / 1e9, ranks, limit.name, limit.bytes / 1e9);
    }
    memory_require(need.rank + need.machine, "this run");
}

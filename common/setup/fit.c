#include "setup/fit.h"

#include "base/fail.h"

/* In grid spacings, on each side: the reach of the kernel. */
static const double MARGIN = 2;

/* FFTW is quickest with small factors, and a real transform with an even length. */
static bool is_quick(int length) {
    int rest = length;
    for (int factor = 2; factor <= 7; factor++)
        while (rest % factor == 0)
            rest /= factor;
    return rest == 1 && length % 2 == 0;
}

void fit_grid(Domain *domain, Vec extent) {
    double cells[3];
    for (int a = 0; a < 3; a++)
        cells[a] = extent.at[a] > 0 ? ceil(extent.at[a] / domain->spacing + 2 * MARGIN - 1e-6)
                                    : domain->n[a];
    REQUIRE(fmax(cells[0], fmax(cells[1], cells[2])) <= MOST_GRID_CELLS &&
                cells[0] * cells[1] * cells[2] <= MOST_GRID_POINTS,
            "the vessel is %.4g by %.4g by %.4g um, which at this spacing is beyond the limit of "
            "%d grid cells along a side, or %g in all; take a part with --crop, or a coarser grid",
            extent.x, extent.y, extent.z, MOST_GRID_CELLS, MOST_GRID_POINTS);
    for (int a = 0; a < 3; a++) {
        domain->n[a] = (int)cells[a];
        while (extent.at[a] > 0 && !is_quick(domain->n[a]))
            cells[a] = ++domain->n[a];
    }
    domain_check_grid(cells);
}

void fit_box(Scene *scene, Vec extent) {
    REQUIRE(scene->problem.cell_count == 0 && scene->problem.injury_count == 0,
            "--fit moves the box's sides, so it must come before any cell or injury");
    REQUIRE(
        scene->problem.source_count == 0 && !scene_has_solute_fields(scene),
        "--fit moves the box's sides, so it must come before any source, or any run with a solute");
    fit_grid(&scene->problem.domain, extent);
    scene_fit(scene);
    const Vec size = domain_size(&scene->problem.domain);
    note("the box is now %g by %g by %g um", size.x, size.y, size.z);
}

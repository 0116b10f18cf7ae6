#include "packing/rows.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"

/* In radii of the paper's cell: discs on edge 4 µm apart in a row, and rows 8 µm apart. */
static const double PITCH = 4 / 3.91, ROW_WIDTH = 8 / 3.91, LAYER_HEIGHT = 9 / 3.91;

/* The largest shift (µm) and rotation (radians) of one random move, and the moves tried per
 * cell. */
static const double JITTER_SHIFT = 0.4, JITTER_ANGLE = 0.15;
enum { JITTER_TRIES = 12 };

/* The discs' axes and the rows lie along z. Rows are side by side in x, in layers centred on the
 * middle of the box. Every other row is shifted by half a pitch. */
typedef struct {
    int n[3];
    Vec size;
    double pitch_y;
} Lattice;

static Lattice lattice_for(const Placement *placement, int count) {
    const Domain *domain = &placement->scene->problem.domain;
    const double radius = placement->radius;
    Lattice lattice = {.size = domain_size(domain), .pitch_y = LAYER_HEIGHT * radius};
    lattice.n[0] = max_int(1, (int)fmin(MOST_CELLS, lattice.size.x / (ROW_WIDTH * radius) + 1e-9));
    lattice.n[2] = max_int(1, (int)fmin(MOST_CELLS, lattice.size.z / (PITCH * radius) + 1e-9));
    lattice.n[1] = (int)fmin(ceil(count / ((double)lattice.n[0] * lattice.n[2])),
                             fmax(1, lattice.size.y / lattice.pitch_y));
    return lattice;
}

static Pose lattice_pose(const Lattice *lattice, int64_t place) {
    const int64_t row = place % lattice->n[0], rest = place / lattice->n[0];
    const int64_t along = rest % lattice->n[2], layer = rest / lattice->n[2];
    return (Pose){
        vec(((double)row + 0.5) * lattice->size.x / lattice->n[0],
            lattice->size.y / 2 + ((double)layer - (lattice->n[1] - 1) / 2.0) * lattice->pitch_y,
            ((double)along + 0.25 + 0.5 * (double)(row % 2)) * lattice->size.z / lattice->n[2]),
        matrix_rotation(vec(1, 0, 0), M_PI / 2)};
}

static Pose jitter(Pose pose, Random *random) {
    const Vec direction = random_direction(random), axis = random_direction(random);
    pose.centre = vec_step(pose.centre, random_between(random, 0, JITTER_SHIFT), direction);
    pose.map =
        matrix_product(matrix_rotation(axis, random_between(random, 0, JITTER_ANGLE)), pose.map);
    return pose;
}

/* Places the cells on the lattice, and returns the gap that they keep, or 0 if they do not fit. The
 * gap is 2h, or the largest that fits where a coarse grid's 2h is too wide for the paper's rows. */
static double fit_lattice(Placement *placement, const Lattice *lattice, int count, Pose *poses) {
    const int first = placement->count;
    const int64_t places = (int64_t)lattice->n[0] * lattice->n[1] * lattice->n[2];
    for (double gap = 2 * placement->scene->problem.domain.spacing; places >= count;
         gap = fmax(0.9 * gap, 2 * PAPER_SPACING)) {
        for (int64_t place = 0;
             placement->count < first + count && places - place >= first + count - placement->count;
             place++) {
            const Pose pose = poses[placement->count - first] = lattice_pose(lattice, place);
            if (placement_admits(placement, placement->count, pose, gap, gap))
                placement_put(placement, placement->count, pose);
        }
        if (placement->count == first + count)
            return gap;
        placement_truncate(placement, first);
        if (gap <= 2 * PAPER_SPACING)
            break;
    }
    return 0;
}

bool rows_place(Placement *placement, int count, Random *random) {
    const int first = placement->count;
    const Lattice lattice = lattice_for(placement, count);
    Pose *poses = NEW(Pose, count);
    const double gap = fit_lattice(placement, &lattice, count, poses);
    for (int attempt = 0; gap > 0 && attempt < JITTER_TRIES * count; attempt++) {
        const int c = attempt % count;
        const Pose pose = jitter(poses[c], random);
        if (placement_admits(placement, first + c, pose, gap, gap)) {
            poses[c] = pose;
            placement_put(placement, first + c, pose);
        }
    }
    if (gap > 0 && gap < 2 * placement->scene->problem.domain.spacing)
        note("the rows leave gaps of %.2g um, which is less than twice the spacing", gap);
    free(poses);
    return gap > 0;
}

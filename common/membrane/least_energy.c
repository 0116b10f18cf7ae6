#include "membrane/least_energy.h"

#include <cblas.h>
#include <lbfgs.h>

#include "base/blas.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/geometry.h"
#include "models/law.h"
#include "models/shape.h"
#include "rbf/harmonics.h"
#include "rbf/resample.h"

/* The quadrature nodes: Gauss-Legendre in z, and equally spaced in longitude. */
enum { RINGS = 24, NODES = 2 * RINGS * RINGS, BLOCKS = NODES / BLOCK, ROWS = NODES * JET_TERMS };

/* The largest G / (E + kappa / R^2). The series cannot keep the local area exactly, so with more it
 * would lock; with this, the area is already kept to a thousandth. */
static const double MOST_BULK_RATIO = 60;

/* In radii. The start is cupped by this much, so that a flat disc is left if it is not stable. */
static const double CUP = 0.01;

/* In radii: the step of the central differences that give the energy's gradient. */
static const double DIFFERENCE_STEP = 1e-6;

/* L-BFGS: the corrections that it stores, its limit on iterations, and the ratio of the gradient's
 * norm to the unknowns' at which it stops. A final norm above MOST_FINAL_GRADIENT, in radii,
 * fails. */
enum { LBFGS_MEMORY = 60, MOST_ITERATIONS = 3000 };
static const double TOLERANCE = 1e-5, MOST_FINAL_GRADIENT = 0.01;

typedef struct {
    Cell cell;
    double unit; /* of energy per unit area: E + kappa / R^2 */
    Vec node[NODES];
    double weight[NODES];
    double basis[SERIES_TERMS][ROWS]; /* the jets of each harmonic, in blocks */
    double jets[3][ROWS], gradient[3][ROWS];
    Rest rest[NODES / LANES];
    double volume;
    Vec centre;
} Minimiser;

Vec series_at(const Series *series, Vec site) {
    Jet jets[SERIES_TERMS];
    const Chart chart = jet_chart(site);
    harmonics_at(&chart, SERIES_DEGREE, jets);
    Vec sum = vec(0, 0, 0);
    for (int m = 0; m < SERIES_TERMS; m++)
        sum = vec_step(sum, jets[m].term[JET_VALUE], series->term[m]);
    return sum;
}

static ptrdiff_t row_of(ptrdiff_t node, ptrdiff_t term) {
    return node / BLOCK * BLOCK_ROWS + term * BLOCK + node % BLOCK;
}

/* Returns a ring's z, by Newton's method on the Legendre polynomial, and sets its nodes' weight. */
static double gauss_node(int ring, double *weight) {
    enum { NEWTON_STEPS = 8 };
    double z = cos(M_PI * (ring + 0.75) / (RINGS + 0.5)), derivative = 1;
    for (int iteration = 0; iteration < NEWTON_STEPS; iteration++) {
        double before = 1, now = z;
        for (int l = 1; l < RINGS; l++) {
            const double next = ((2 * l + 1) * z * now - l * before) / (l + 1);
            before = now;
            now = next;
        }
        derivative = RINGS * (z * now - before) / (z * z - 1);
        z -= now / derivative;
    }
    *weight = 2 / ((1 - z * z) * derivative * derivative) * M_PI / RINGS;
    return z;
}

static void place_nodes(Minimiser *self) {
    for (int n = 0; n < NODES; n++) {
        const double z = gauss_node(n / (2 * RINGS), &self->weight[n]), angle = M_PI * n / RINGS;
        self->node[n] = vec(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
        const Chart chart = jet_chart(self->node[n]);
        Jet jets[SERIES_TERMS];
        harmonics_at(&chart, SERIES_DEGREE, jets);
        for (int k = 0; k < SERIES_TERMS * JET_TERMS; k++)
            self->basis[k / JET_TERMS][row_of(n, k % JET_TERMS)] =
                jets[k / JET_TERMS].term[k % JET_TERMS];
    }
}

static void project(const Minimiser *self, const CustomShape *shape, double cup, Series *series) {
    Vec points[NODES];
    resample_at(shape->points, shape->count, self->node, points, NODES);
    *series = (Series){0};
    for (int n = 0; n < NODES; n++) {
        points[n].y += cup * (square(points[n].x) + square(points[n].z));
        for (int m = 0; m < SERIES_TERMS; m++)
            series->term[m] = vec_step(series->term[m],
                                       self->cell.radius * self->weight[n] / (4 * M_PI) *
                                           self->basis[m][row_of(n, JET_VALUE)],
                                       points[n]);
    }
}

typedef struct {
    real of[3][BLOCK_ROWS];
} BlockJets;

static BlockJets block_of(const Minimiser *self, ptrdiff_t block) {
    BlockJets jets;
    for (int a = 0; a < 3; a++)
        for (int row = 0; row < BLOCK_ROWS; row++)
            jets.of[a][row] = (real)self->jets[a][block * BLOCK_ROWS + row];
    return jets;
}

/* Sets the jets, the volume and the centre of volume from `series`. */
static void set_shape(Minimiser *self, const Series *series) {
    CLEAR(self->jets, 3);
    for (int m = 0; m < SERIES_TERMS; m++)
        for (int a = 0; a < 3; a++)
            cblas_daxpy(ROWS, series->term[m].at[a], self->basis[m], 1, self->jets[a], 1);
    self->volume = 0;
    self->centre = vec(0, 0, 0);
    for (int n = 0; n < NODES; n++) {
        Vec x[3];
        for (int k = 0; k < 9; k++)
            x[k / 3].at[k % 3] = self->jets[k % 3][row_of(n, k / 3)];
        const double cone = self->weight[n] * vec_dot(x[0], vec_cross(x[1], x[2])) / 3;
        self->volume += cone;
        self->centre = vec_step(self->centre, 0.75 * cone, x[0]);
    }
    self->centre = vec_scale(1 / self->volume, self->centre);
}

/* The energy less the pressure's work, per unit area of the unit sphere. */
static Lanes energy_density(const Cell *cell, const Rest *rest, const BlockJets *block, int lane,
                            real pressure) {
    const Jets jets = {block->of[0], BLOCK_ROWS};
    const Geometry g = geometry_at(jets, lane);
    const Strain strain = geometry_strain(&g, rest);
    return rest->area * law_response(cell, strain.trace, strain.dilation).energy +
           g.area * (2 * (real)cell->bending_modulus * g.mean * g.mean -
                     pressure / 3 * triple_dot(jets_term(jets, JET_VALUE, lane), g.normal));
}

/* Returns the block's energy, and sets self->gradient by central differences in each jet term. */
static double differentiate(Minimiser *self, int block, real pressure) {
    const real delta = (real)(DIFFERENCE_STEP * self->cell.radius);
    BlockJets jets = block_of(self, block);
    double energy = 0;
    for (int lane = 0; lane < BLOCK; lane += LANES) {
        const int node = block * BLOCK + lane;
        const Rest *rest = &self->rest[node / LANES];
        energy += lanes_sum(rest->weight * energy_density(&self->cell, rest, &jets, lane, 0));
        for (int k = 0; k < 3 * JET_TERMS; k++) {
            real *term = jets.of[k % 3] + row_of(lane, k / 3);
            const Lanes saved = lanes_load(term);
            lanes_store(term, saved + delta);
            Lanes difference = energy_density(&self->cell, rest, &jets, lane, pressure);
            lanes_store(term, saved - delta);
            difference -= energy_density(&self->cell, rest, &jets, lane, pressure);
            lanes_store(term, saved);
            for (int i = 0; i < LANES; i++)
                self->gradient[k % 3][row_of(node + i, k / 3)] =
                    rest->weight[i] * difference[i] / (2 * delta);
        }
    }
    return energy;
}

/* Each unknown is a term of the series divided by this, which evens out their stiffness. */
static double scale_of(int term) {
    return 1 / (1 + floor(sqrt(term)));
}

static void to_series(const double *unknowns, Series *series) {
    for (int k = 0; k < 3 * SERIES_TERMS; k++)
        series->term[k / 3].at[k % 3] = scale_of(k / 3) * unknowns[k];
}

/* The objective of L-BFGS. A penalty keeps the volume, with the stiffness of the largest G. */
static double evaluate(void *context, const double *unknowns, double *gradient, int count,
                       double step) {
    (void)step;
    Minimiser *self = context;
    Series series;
    to_series(unknowns, &series);
    set_shape(self, &series);
    const double wanted = shape_kept_volume(&self->cell), excess = self->volume / wanted - 1,
                 stiffness = MOST_BULK_RATIO * self->unit * shape_area(&self->cell);
    double energy = stiffness / 2 * square(excess);
    for (int block = 0; block < BLOCKS; block++)
        energy += differentiate(self, block, (real)(-stiffness * excess / wanted));
    for (int k = 0; k < count; k++)
        gradient[k] = scale_of(k / 3) / self->unit *
                      cblas_ddot(ROWS, self->basis[k / 3], 1, self->gradient[k % 3], 1);
    return energy / self->unit;
}

static void set_rest(Minimiser *self) {
    Series series;
    project(self, self->cell.stress_free, 0, &series);
    set_shape(self, &series);
    for (int node = 0; node < NODES; node += LANES) {
        const BlockJets jets = block_of(self, node / BLOCK);
        const Geometry g = geometry_at((Jets){jets.of[0], BLOCK_ROWS}, node % BLOCK);
        geometry_to_rest(&g, &self->rest[node / LANES]);
        for (int i = 0; i < LANES; i++)
            self->rest[node / LANES].weight[i] = (real)self->weight[node + i];
    }
}

void least_energy_find(const Cell *cell, const CustomShape *start, Series *series) {
    blas_prepare();
    Minimiser *self = NEW(Minimiser, 1);
    self->cell = *cell;
    self->unit = cell->shear_modulus + cell->bending_modulus / square(cell->radius);
    REQUIRE(self->unit > 0, "a cell with no shear or bending modulus has no resting shape; give "
                            "--stress-free biconcave");
    self->cell.bulk_modulus = fmin(cell->bulk_modulus, MOST_BULK_RATIO * self->unit);
    place_nodes(self);
    set_rest(self);
    project(self, start, CUP, series);
    double unknowns[3 * SERIES_TERMS], gradient[3 * SERIES_TERMS], energy = 0;
    for (int k = 0; k < LENGTH(unknowns); k++)
        unknowns[k] = series->term[k / 3].at[k % 3] / scale_of(k / 3);
    lbfgs_parameter_t settings;
    lbfgs_parameter_init(&settings);
    settings.m = LBFGS_MEMORY;
    settings.epsilon = TOLERANCE;
    settings.max_iterations = MOST_ITERATIONS;
    double *aligned = lbfgs_malloc(round_up(LENGTH(unknowns), 16));
    if (!aligned)
        fail(EXIT_SYSTEM, "out of memory");
    COPY(aligned, unknowns, LENGTH(unknowns));
    lbfgs(LENGTH(unknowns), aligned, &energy, evaluate, NULL, self, &settings);
    evaluate(self, aligned, gradient, LENGTH(gradient), 0);
    to_series(aligned, series);
    series->term[0] = vec_sub(series->term[0], self->centre);
    lbfgs_free(aligned);
    free(self);
    REQUIRE(cblas_dnrm2(LENGTH(gradient), gradient, 1) < MOST_FINAL_GRADIENT * cell->radius,
            "no resting shape was found for this stress-free shape and these moduli");
}

#include "pictures/colouring.h"

#include "analysis/labels.h"
#include "analysis/membranes.h"
#include "analysis/wall_stress.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/units.h"
#include "models/kind.h"

enum {
    BY_KIND,
    BY_TENSION,
    BY_SPEED,
    BY_MATERIAL,
    BY_WALL_STRESS,
    BY_WALL_PRESSURE,
    BY_LABEL,
    BY_SATURATION,
    BY_ACTIVATION,
    BY_DOSE,
    CHOICES
};

static const char *const TITLES[CHOICES] = {
    [BY_TENSION] = "tension (µN/m)",        [BY_SPEED] = "speed (mm/s)",
    [BY_WALL_STRESS] = "shear stress (Pa)", [BY_WALL_PRESSURE] = "pressure (Pa)",
    [BY_SATURATION] = "saturation",         [BY_ACTIVATION] = "activation",
    [BY_DOSE] = "dose of stress (Pa s)"};

static const Vec WALL_COLOUR = {{0.74, 0.77, 0.83}};
const Vec INJURY_COLOUR = {{0.62, 0.42, 0.68}};

static bool is_of_wall(const Colouring *colouring) {
    return colouring->choice == BY_WALL_STRESS || colouring->choice == BY_WALL_PRESSURE;
}

/* NaN for a cell that has no such value. */
static double cell_value(const Colouring *colouring, const Trajectory *trajectory, int c) {
    const Frame *frame = &trajectory->frame;
    return colouring->choice == BY_DOSE                          ? IN_PA_S * frame->stress_dose[c]
           : colouring->choice == BY_SATURATION                  ? frame->saturation[c]
           : trajectory->problem->cells[c].kind == KIND_PLATELET ? frame->activation[c]
                                                                 : NAN;
}

/* site_values and wall_values use the colour bar's unit. The caller frees the result. */
static double *site_values(const Colouring *colouring, Trajectory *trajectory) {
    double *values = NEW(double, trajectory->problem->site_count);
    for (int c = 0; colouring->choice >= BY_SATURATION && c < trajectory->problem->cell_count;
         c++) {
        const Cell *cell = &trajectory->problem->cells[c];
        for (int i = 0; i < cell->sites.data; i++)
            values[cell->first_site + i] = cell_value(colouring, trajectory, c);
    }
    if (colouring->choice >= BY_SATURATION)
        return values;
    const SiteMeasure *sites = colouring->choice == BY_TENSION ? membranes_sites(trajectory) : NULL;
    for (int i = 0; i < trajectory->problem->site_count; i++)
        values[i] = sites ? IN_UN_PER_M * sites[i].tension
                          : IN_MM_PER_S * vec_norm(trajectory->frame.velocity[i]);
    return values;
}

static double *wall_values(const Colouring *colouring, const Trajectory *trajectory,
                           bool required) {
    WallStress *stresses = wall_stress_in_frame(trajectory->problem, &trajectory->frame);
    if (required)
        wall_stress_require(trajectory, stresses);
    double *values = NEW(double, trajectory->problem->wall.count);
    for (int i = 0; i < trajectory->problem->wall.count; i++)
        values[i] = IN_PA * (colouring->choice == BY_WALL_PRESSURE ? stresses[i].pressure
                                                                   : stresses[i].shear_size);
    free(stresses);
    return values;
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The range omits the extreme 2% at each end, so that outliers do not flatten the rest. Speed,
 * shear stress and its dose start at 0. Saturation and activation go from 0 to 1. */
Colouring colouring_new(int choice, Trajectory *trajectory) {
    Colouring self = {choice, TITLES[choice], 0, 1};
    const bool of_wall = is_of_wall(&self);
    if (!self.title)
        return self;
    trajectory_read(trajectory, trajectory->last);
    REQUIRE(choice != BY_SATURATION ||
                problem_find_solute(trajectory->problem, OXYGEN) != NO_SOLUTE,
            "--color saturation needs a scene with the solute oxygen");
    if (choice == BY_SATURATION || choice == BY_ACTIVATION)
        return self;
    const int count = of_wall ? trajectory->problem->wall.count : trajectory->problem->site_count;
    if (count == 0 && !of_wall)
        return self;
    double *values =
        of_wall ? wall_values(&self, trajectory, true) : site_values(&self, trajectory);
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    self.low = choice == BY_SPEED || choice == BY_WALL_STRESS || choice == BY_DOSE
                   ? 0
                   : values[count / 50];
    self.high = fmax(values[count - 1 - count / 50], self.low + 1e-3);
    free(values);
    return self;
}

static Vec colour_of_value(const Colouring *colouring, double value) {
    return legend_colour((value - colouring->low) / (colouring->high - colouring->low));
}

static Vec colour_of_kind(const Colouring *colouring, const Cell *cell, int site) {
    const double height = (2.0 * site + 1) / cell->sites.data - 1;
    const double mark = colouring->choice == BY_MATERIAL ? clamp(10 * fabs(height) - 8, 0, 1) : 0;
    return vec_step(vec_scale(1 - mark, kind_of(cell)->colour), mark,
                    height > 0 ? vec(1, 1, 1) : vec(0.15, 0.2, 0.5));
}

/* Okabe and Ito's colours, which the colour-blind can tell apart. They repeat if need be. */
static const Vec LABEL_COLOURS[] = {{{0.00, 0.45, 0.70}}, {{0.90, 0.62, 0.00}},
                                    {{0.00, 0.62, 0.45}}, {{0.80, 0.47, 0.65}},
                                    {{0.34, 0.71, 0.91}}, {{0.84, 0.37, 0.00}},
                                    {{0.94, 0.89, 0.26}}},
                 UNLABELLED_COLOUR = {{0.80, 0.78, 0.76}};

static Vec colour_of_label(int number) {
    return number == NO_LABEL ? UNLABELLED_COLOUR : LABEL_COLOURS[number % LENGTH(LABEL_COLOURS)];
}

Vec *colouring_of_sites(const Colouring *colouring, Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    double *values =
        colouring->title && !is_of_wall(colouring) ? site_values(colouring, trajectory) : NULL;
    Labels labels = colouring->choice == BY_LABEL ? labels_new(trajectory) : (Labels){0};
    Vec *colours = NEW(Vec, problem->site_count);
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        for (int i = cell->first_site; i < cell->first_site + cell->sites.data; i++)
            colours[i] = values           ? (isnan(values[i]) ? UNLABELLED_COLOUR
                                                              : colour_of_value(colouring, values[i]))
                         : labels.of_cell ? colour_of_label(labels.of_cell[cell - problem->cells])
                                          : colour_of_kind(colouring, cell, i - cell->first_site);
    labels_free(&labels);
    free(values);
    return colours;
}

void colouring_legend(const Colouring *colouring, const Trajectory *trajectory, cairo_t *cairo,
                      const Camera *camera) {
    enum { MOST_KEY_LINES = 14 };
    if (colouring->title)
        legend_colour_bar(cairo, camera, 0, colouring->title, colouring->low, colouring->high);
    Labels labels = colouring->choice == BY_LABEL ? labels_new(trajectory) : (Labels){0};
    for (int n = 0; n < min_int(labels.count, MOST_KEY_LINES); n++)
        legend_key(cairo, camera, n, colour_of_label(n), labels.names[n]);
    labels_free(&labels);
}

Vec *colouring_of_wall(const Colouring *colouring, const Trajectory *trajectory) {
    double *values = is_of_wall(colouring) ? wall_values(colouring, trajectory, false) : NULL;
    Vec *colours = NEW(Vec, trajectory->problem->wall.count);
    for (int i = 0; i < trajectory->problem->wall.count; i++)
        colours[i] = values && !isnan(values[i]) ? colour_of_value(colouring, values[i])
                     : problem_injury_at(trajectory->problem,
                                         trajectory->problem->wall.anchor[i]) != NO_INJURY
                         ? INJURY_COLOUR
                         : WALL_COLOUR;
    free(values);
    return colours;
}

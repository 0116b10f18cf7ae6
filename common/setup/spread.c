#include "setup/spread.h"

#include <stddef.h>
#include <string.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "models/shape.h"
#include "scene/record.h"
#include "scene/table.h"
#include "setup/material.h"

const Option SPREAD_OPTIONS[] = {
    {"--spread", OPTION_TEXT, "NAME=PERCENT,...",
     "draw each cell's volume, or the value of a material's option, from a log-normal distribution "
     "with this coefficient of variation: volume=13%,shear-modulus=30%"},
    {0},
};

/* The first two scale the whole cell. Each other one is the variable that a file has for its
 * option. */
static const char *const NAMES[] = {"volume",           "radius",
                                    "shear-modulus",    "bulk-modulus",
                                    "bending-modulus",  "membrane-viscosity",
                                    "flow-index",       "thinning-rate",
                                    "viscosity-ratio",  "interior-viscosity",
                                    "interior-density", "cortical-tension",
                                    "nucleus-radius",   "nucleus-modulus"};
enum { VOLUME, RADIUS, FIRST_MATERIAL, PARAMETERS = LENGTH(NAMES) };

/* The largest coefficient of variation, and the most draws for one cell. */
static const double WIDEST = 2;
enum { MOST_DRAWS = 1000 };

/* Cells keep the model's sites, and so share its operators, until their areas differ by this
 * factor. */
static const double AREA_CLASS = 1.5;

static double *value_of(Cell *cell, int parameter) {
    char *name = text_format("%s", NAMES[parameter]);
    *strchr(name, '-') = '_';
    const Row *row = table_row(name);
    free(name);
    return (double *)(void *)((char *)cell + row->offset);
}

static int parameter_named(const char *name) {
    char *list = NULL;
    for (int p = 0; p < PARAMETERS; p++)
        if (text_equal(name, NAMES[p]))
            return p;
    for (int p = 0; p < PARAMETERS; p++)
        text_append(&list, "%s%s", p ? ", " : "", NAMES[p]);
    fail(EXIT_INPUT, "--spread has the unknown name '%s'; the names are %s", name, list);
}

/* Sets each parameter's s. */
static void read_widths(const char *text, Cell model, double widths[PARAMETERS]) {
    char *copy = text_format("%s", text), *rest = copy;
    model.interior_viscosity = cell_is_rigid(&model) ? 0 : model.viscosity_ratio;
    model.viscosity_ratio = model.interior_viscosity;
    for (char *item; (item = strsep(&rest, ","));) {
        char *value = strchr(item += strspn(item, " "), '=');
        REQUIRE(value, "--spread has '%s', which is not NAME=PERCENT, such as volume=13%%", item);
        *value++ = '\0';
        const int p = parameter_named(item);
        const double variation = units_parse(value, DIM_NUMBER, "--spread");
        REQUIRE(variation >= 0 && variation <= WIDEST,
                "--spread %s=%s is outside the limits of 0 to %g%%", item, value, 100 * WIDEST);
        REQUIRE(p < FIRST_MATERIAL || *value_of(&model, p) > 0,
                "--spread cannot vary %s, as these cells have none", item);
        widths[p] = sqrt(log1p(square(variation)));
    }
    free(copy);
}

/* Each parameter has a stream of its own, so a spread of one leaves the others' values as they
 * were. */
static double draw_factor(Random *random, double width) {
    const double radius = sqrt(2 * random_exponential(random, 1)),
                 angle = random_between(random, 0, 2 * M_PI);
    return exp(width * radius * cos(angle) - square(width) / 2);
}

static void resize(Cell *cell, double scale) {
    const double sites = pow(AREA_CLASS, round(2 * log(scale) / log(AREA_CLASS)));
    const int data = (int)clamp(round(sites * cell->sites.data),
                                min_int(cell->sites.data, FEWEST_USUAL_SITES), MOST_DATA_SITES);
    cell->sites.sample =
        (int)fmin(MOST_SAMPLE_SITES, round((double)data / cell->sites.data * cell->sites.sample));
    cell->sites.data = data;
    cell->radius *= scale;
    cell->nucleus_radius *= scale;
}

static Cell draw_cell(const Cell *model, const Domain *domain, const double *widths,
                      Random *streams) {
    Cell cell = *model;
    const double scale = cbrt(draw_factor(&streams[VOLUME], widths[VOLUME])) *
                         draw_factor(&streams[RADIUS], widths[RADIUS]);
    resize(&cell, scale);
    /* The ratio and the interior's viscosity are one parameter, given in two ways. */
    cell.interior_viscosity = 1;
    for (int p = FIRST_MATERIAL; p < PARAMETERS; p++)
        *value_of(&cell, p) *= draw_factor(&streams[p], widths[p]);
    cell.viscosity_ratio *= cell.interior_viscosity;
    cell.interior_viscosity = model->interior_viscosity == 0 ? 0
                              : cell.viscosity_ratio == model->viscosity_ratio
                                  ? model->interior_viscosity
                                  : cell.viscosity_ratio * domain->viscosity;
    return cell;
}

static bool is_within_limits(const Cell *cell) {
    const Row *index = table_row("flow_index");
    return cell->flow_index >= index->range.least && cell->flow_index <= index->range.most &&
           cell->viscosity_ratio >= LEAST_VISCOSITY_RATIO &&
           cell->viscosity_ratio <= MOST_VISCOSITY_RATIO &&
           (cell->nucleus_radius == 0 || cell->nucleus_radius < material_room_for_nucleus(cell));
}

Population spread_draw(const Args *args, const Cell *model, const Domain *domain, int count,
                       double volume) {
    const char *text = args_given(args, "--spread") ? args_text(args, "--spread") : NULL;
    double widths[PARAMETERS] = {0};
    Random streams[PARAMETERS];
    if (text)
        read_widths(text, *model, widths);
    for (int p = 0; text && p < PARAMETERS; p++)
        streams[p] =
            random_start(args_integer(args, "--seed") ^ (int64_t)model->kind << 56, NAMES[p]);
    Population self = {NEW(Cell, 1)};
    int64_t capacity = 1, redrawn = 0;
    while (self.count != count && self.count < MOST_CELLS) {
        Cell cell = text ? draw_cell(model, domain, widths, streams) : *model;
        for (int draws = 1; text && !is_within_limits(&cell); draws++, redrawn++) {
            REQUIRE(draws < MOST_DRAWS, "--spread draws no cell within the limits of its options");
            cell = draw_cell(model, domain, widths, streams);
        }
        if (count < 0 && self.volume + shape_kept_volume(&cell) / 2 > volume)
            break;
        cell_check(&cell, "--spread");
        RESERVE(self.cells, capacity, self.count + 1);
        self.cells[self.count++] = cell;
        self.volume += shape_kept_volume(&cell);
    }
    if (redrawn > 0)
        note("%d cells fell outside the limits of an option, and were drawn again; so that spread "
             "is narrower than asked, and its mean has moved",
             (int)redrawn);
    return self;
}

#include "scene/custom_shape_file.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/nearest.h"

enum { NO_SHAPE = -1 };

/* The distinct custom shapes in order of first use, and each cell's index among them. */
typedef struct {
    const CustomShape **all;
    int count;
    double *of_cell;
} ShapeList;

static ShapeList shapes_of(const Problem *problem) {
    const int cells = problem->cell_count + problem->feed.count;
    ShapeList self = {NEW(const CustomShape *, cells), 0, NEW(double, cells)};
    for (int c = 0; c < cells; c++) {
        const CustomShape *shape = problem_any_cell(problem, c)->stress_free;
        int number = shape ? 0 : NO_SHAPE;
        while (shape && number < self.count && self.all[number] != shape)
            number++;
        if (number == self.count)
            self.all[self.count++] = shape;
        self.of_cell[c] = number;
    }
    return self;
}

void custom_shape_file_count(const Problem *problem, Counts *counts) {
    const ShapeList shapes = shapes_of(problem);
    counts->of[PLACE_SHAPE] = shapes.count;
    counts->of[PLACE_SHAPE_SITE] = 0;
    for (int f = 0; f < shapes.count; f++)
        counts->of[PLACE_SHAPE_SITE] += shapes.all[f]->count;
    FREE_ALL(shapes.all, shapes.of_cell);
}

enum { SOURCE, SITES, EVEN, AREA, VOLUME, PROPERTIES };
static const char *const PROPERTY_NAMES[PROPERTIES] = {"form_source", "form_sites", "form_even",
                                                       "form_area", "form_volume"};

void custom_shape_file_write(ParallelFile *file, const Problem *problem) {
    const ShapeList shapes = shapes_of(problem);
    if (problem->cell_count > 0)
        parallel_file_put(file, "cell_form", 0, 0, problem->cell_count, shapes.of_cell);
    if (problem->feed.count > 0)
        parallel_file_put(file, "feed_cell_form", 0, 0, problem->feed.count,
                          shapes.of_cell + problem->cell_count);
    int64_t first = 0;
    for (int f = 0; f < shapes.count; f++) {
        const CustomShape *shape = shapes.all[f];
        const double properties[PROPERTIES] = {shape->source, shape->count, shape->is_even,
                                               shape->area, shape->volume};
        for (int t = 0; t < PROPERTIES; t++)
            parallel_file_put(file, PROPERTY_NAMES[t], 0, f, 1, &properties[t]);
        parallel_file_put(file, "form_point", 0, 3 * first, (int64_t)3 * shape->count,
                          (const double *)shape->points);
        first += shape->count;
    }
    FREE_ALL(shapes.all, shapes.of_cell);
}

static double read_checked(const Dataset *file, const char *name, int index) {
    const Variable variable = table_variable(name);
    const double value = dataset_read_one(file, &variable, index);
    row_check(table_row(name), value, file->name);
    return value;
}

typedef struct {
    const Dataset *file;
    int count, sites;
    const CustomShape **all;
    Vec *points;
    Problem *problem;
} ShapeReader;

static const CustomShape *read_shape(const ShapeReader *self, int number, int first) {
    double properties[PROPERTIES];
    for (int t = 0; t < PROPERTIES; t++)
        properties[t] = read_checked(self->file, PROPERTY_NAMES[t], number);
    const CustomShape shape = {(int)properties[SOURCE], (int)properties[SITES],
                               properties[EVEN] != 0,   properties[AREA],
                               properties[VOLUME],      self->points};
    REQUIRE(first + shape.count <= self->sites, "'%s': form_sites add up to more than form_site",
            self->file->name);
    const Variable points = table_variable("form_point");
    dataset_read(self->file, &points, (Slab){{first}, {shape.count}}, (double *)self->points);
    const Bounds bounds = bounds_of(shape.points, shape.count);
    const double across = vec_distance(bounds.low, bounds.high);
    REQUIRE(across > 0.1 && across < 100 && vec_norm(bounds.low) < 100,
            "'%s': form %d is %g radii across and %g from its origin, which is out of range",
            self->file->name, number, across, vec_norm(bounds.low));
    return custom_shape_intern(shape);
}

static void read_shapes(void *context) {
    const ShapeReader *self = context;
    for (int f = 0, first = 0; f < self->count; first += self->all[f++]->count)
        self->all[f] = read_shape(self, f, first);
    const int cells = self->problem->cell_count;
    for (int c = 0; c < cells + self->problem->feed.count; c++) {
        const int number = (int)(c < cells ? read_checked(self->file, "cell_form", c)
                                           : read_checked(self->file, "feed_cell_form", c - cells));
        REQUIRE(number < self->count,
                "'%s': cell %d has the cell_form %d, and the file has %d forms", self->file->name,
                c, number, self->count);
        problem_any_cell(self->problem, c)->stress_free =
            number == NO_SHAPE ? NULL : self->all[number];
    }
}

void custom_shape_file_read(const Dataset *file, Problem *problem) {
    if (file->version < table_row("cell_form")->format)
        return;
    const int count = dataset_length(file, "form", MOST_CELLS),
              sites = dataset_length(file, "form_site", MOST_SITES);
    ShapeReader reader = {file,
                          count,
                          sites,
                          NEW(const CustomShape *, count),
                          NEW(Vec, count > 0 ? MOST_DATA_SITES : 0),
                          problem};
    const char *error = fail_attempt(read_shapes, &reader);
    FREE_ALL(reader.all, reader.points);
    REQUIRE(!error, "%s", error);
}

#include "pictures/slice.h"

#include <ctype.h>

#include "analysis/concentration.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/units.h"
#include "pictures/legend.h"
#include <stdio.h>

/* A solute's bar starts at its least value if that is within these shares of its largest, and else
 * at 0. */
static const double LEAST_LOW = 0.1, MOST_LOW = 0.999;

static Plane parse_plane(const char *text, const Domain *domain) {
    const int axis = tolower((unsigned char)text[0]) - 'x';
    REQUIRE(axis >= 0 && axis < 3 && text[1] == '=',
            "--slice '%s' is not an axis and a position, such as z=8", text);
    const Plane plane = {axis, units_parse(text + 2, DIM_LENGTH, "--slice")};
    const double side = domain_size(domain).at[axis];
    REQUIRE(plane.position >= 0 && plane.position <= side * (1 + 1e-9),
            "--slice has %c = %g um, outside the box, which goes from 0 to %g", "xyz"[axis],
            plane.position, side);
    return plane;
}

static int fields_of(const Trajectory *trajectory, int index) {
    return reader_fields_at(&trajectory->reader, trajectory->times[index]);
}

/* Returns the values of a frame of the open run, or null if it lacks them. The caller frees them.
 */
static double *values_of(const Slice *self, const Trajectory *trajectory, int index) {
    const Reader *reader = &trajectory->reader;
    const int fields = fields_of(trajectory, index), *n = reader->grid.n;
    const int solute =
        self->solute ? problem_find_solute(trajectory->problem, self->solute) : NO_SOLUTE;
    if (fields == NO_FIELDS || (self->solute && solute == NO_SOLUTE))
        return NULL;
    double *values = self->solute ? section_solute(reader, fields, self->plane, solute)
                                  : section_speeds(reader, fields, self->plane);
    for (int i = 0;
         !self->solute && i < n[plane_axis(self->plane, 0)] * n[plane_axis(self->plane, 1)]; i++)
        values[i] *= IN_MM_PER_S;
    if (!isnan(*values))
        return values;
    free(values);
    return NULL;
}

/* The speed's bar starts at 0. */
Slice slice_new(const char *text, const char *solute, Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    Slice self = {parse_plane(text, &problem->domain), solute, "fluid's speed (mm/s)",
                  solute ? INFINITY : 0};
    trajectory_open_run_with(trajectory, trajectory->last);
    if (solute)
        snprintf(self.title, sizeof self.title, "%s (%s)", solute,
                 concentration_unit(&problem->solutes[problem_require_solute(problem, solute)]));
    const int count =
        problem->domain.n[plane_axis(self.plane, 0)] * problem->domain.n[plane_axis(self.plane, 1)];
    int lacking = 0;
    for (int index = trajectory->last; index >= trajectory->first; index--) {
        trajectory_open_run_with(trajectory, index);
        double *values = values_of(&self, trajectory, index);
        lacking += !values;
        for (int i = 0; values && i < count; i++) {
            self.low = fmin(self.low, values[i]);
            self.high = fmax(self.high, fmax(1e-9, values[i]));
        }
        free(values);
    }
    self.low = self.low > LEAST_LOW * self.high && self.low < MOST_LOW * self.high ? self.low : 0;
    if (lacking > 0)
        note("%d of the %d frames have no fields, so the slice lacks their fluid; ibstep "
             "--fields-every records them",
             lacking, trajectory_length(trajectory));
    return self;
}

static Vec project_from_plane(const Canvas *canvas, double row, double column) {
    Vec point;
    point.at[canvas->plane.axis] = canvas->plane.position;
    point.at[plane_axis(canvas->plane, 0)] = row;
    point.at[plane_axis(canvas->plane, 1)] = column;
    return camera_project(canvas->camera, point);
}

void slice_clip(const Canvas *canvas) {
    const Vec ends[2] = {canvas->window.low, canvas->window.high};
    cairo_new_path(canvas->cairo);
    for (int k = 0; k < 4; k++) {
        const Vec corner =
            project_from_plane(canvas, ends[k / 2].at[plane_axis(canvas->plane, 0)],
                               ends[(k + 1) / 2 % 2].at[plane_axis(canvas->plane, 1)]);
        cairo_line_to(canvas->cairo, corner.x, corner.y);
    }
    cairo_clip(canvas->cairo);
}

/* Returns an image with a pixel for each grid cell. Between walls `padding` is 1, and the end rows
 * are duplicated so that the tiled image does not blend one wall with the other. */
static cairo_surface_t *value_image(const Slice *slice, const int n[3], const double *values,
                                    int padding) {
    const int rows = n[plane_axis(slice->plane, 0)], columns = n[plane_axis(slice->plane, 1)];

    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, columns, rows + 2 * padding);
    uint32_t *pixels = (uint32_t *)(void *)cairo_image_surface_get_data(image);
    const int stride = cairo_image_surface_get_stride(image) / 4;
    for (int j = 0; pixels && j < rows + 2 * padding; j++)
        for (int i = 0; i < columns; i++) {
            const double value = values[min_int(max_int(j - padding, 0), rows - 1) * columns + i];
            pixels[j * stride + i] =
                raster_pixel(legend_colour((value - slice->low) / (slice->high - slice->low)));
        }
    cairo_surface_mark_dirty(image);
    return image;
}

void slice_paint_fluid(const Canvas *canvas, const Slice *slice, const Trajectory *trajectory) {
    cairo_t *cairo = canvas->cairo;
    double *values = values_of(slice, trajectory, trajectory->index);
    cairo_set_source_rgb(cairo, 0.95, 0.95, 0.96);
    cairo_paint(cairo);
    if (!values)
        return;
    const int padding = plane_axis(slice->plane, 0) == 1 &&
                        (!canvas->domain->periodic || domain_is_sheared(canvas->domain));
    const double h = canvas->domain->spacing;
    const Vec origin = project_from_plane(canvas, 0, 0),
              down = vec_sub(project_from_plane(canvas, h, 0), origin),
              across = vec_sub(project_from_plane(canvas, 0, h), origin);
    cairo_surface_t *image = value_image(slice, canvas->domain->n, values, padding);
    free(values);
    cairo_save(cairo);
    cairo_transform(cairo,
                    &(cairo_matrix_t){across.x, across.y, down.x, down.y, origin.x, origin.y});
    cairo_set_source_surface(cairo, image, 0, -padding);
    cairo_pattern_set_extend(cairo_get_source(cairo),
                             canvas->domain->is_open ? CAIRO_EXTEND_PAD : CAIRO_EXTEND_REPEAT);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_BILINEAR);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(image);
}

/* Returns whether the plane cuts the triangle, and sets `ends` to that segment, in pixels. The
 * segments of a closed surface all have the same orientation. */
static bool cut_triangle(const Canvas *canvas, const Mesh *mesh, Triangle triangle, Vec shift,
                         Vec ends[2]) {
    bool cut = false;
    for (int k = 0; k < 3; k++) {
        const Vec from = vec_add(mesh->points[triangle.corner[k]], shift),
                  to = vec_add(mesh->points[triangle.corner[(k + 1) % 3]], shift);
        const double before = from.at[canvas->plane.axis] - canvas->plane.position,
                     after = to.at[canvas->plane.axis] - canvas->plane.position;
        if ((before < 0) == (after < 0))
            continue;
        ends[before < 0] = camera_project(
            canvas->camera, vec_step(from, before / (before - after), vec_sub(to, from)));
        cut = true;
    }
    return cut;
}

typedef enum { TINT, BORDER, LINE } Layer;

/* TINT fills a fan of triangles from one point, whose winding number is nonzero only inside the
 * curve. BORDER is a wider white stroke under the coloured LINE. */
static void draw_layer(const Canvas *canvas, const MeshPiece *piece, Vec shift, Layer layer) {
    cairo_t *cairo = canvas->cairo;
    const Vec hub = camera_project(canvas->camera, vec_add(bounds_middle(&piece->bounds), shift));
    const double width = clamp(0.12 * canvas->camera->scale, 0.7, 4);
    Vec sum = vec(0, 0, 0), ends[2] = {hub, hub};
    int count = 0;
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_width(cairo, layer == BORDER ? 1.8 * width : width);
    for (int t = piece->first_triangle; t < piece->first_triangle + piece->triangle_count; t++) {
        const Triangle triangle = piece->mesh->triangles[t];
        if (!cut_triangle(canvas, piece->mesh, triangle, shift, ends))
            continue;
        const Vec colour = piece->colours[piece->mesh->source[triangle.corner[0]]];
        sum = vec_add(sum, colour);
        count++;
        cairo_move_to(cairo, ends[0].x, ends[0].y);
        cairo_line_to(cairo, ends[1].x, ends[1].y);
        if (layer == TINT)
            cairo_line_to(cairo, hub.x, hub.y);
        if (layer == LINE) {
            cairo_set_source_rgb(cairo, colour.x, colour.y, colour.z);
            cairo_stroke(cairo);
        }
    }
    if (layer == TINT && count > 0) {
        cairo_set_source_rgba(cairo, sum.x / count, sum.y / count, sum.z / count, 0.3);
        cairo_fill(cairo);
    }
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_stroke(cairo);
}

void slice_outline(const Canvas *canvas, const MeshPiece *piece, bool closed) {
    Bounds section = canvas->window;
    section.low.at[canvas->plane.axis] = section.high.at[canvas->plane.axis] =
        canvas->plane.position;
    Vec shifts[MOST_IMAGES];
    const int images = domain_images_near(canvas->domain, &piece->bounds, &section, 0, shifts);
    for (int image = 0; image < images; image++)
        for (Layer layer = closed ? TINT : BORDER; layer <= LINE; layer++)
            draw_layer(canvas, piece, shifts[image], layer);
}

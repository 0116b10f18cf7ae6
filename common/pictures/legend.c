#include "pictures/legend.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/numbers.h"

Vec legend_colour(double fraction) {
    static const Vec stops[] = {{{0.22, 0.10, 0.50}},
                                {{0.20, 0.40, 0.70}},
                                {{0.10, 0.64, 0.62}},
                                {{0.48, 0.82, 0.32}},
                                {{1.00, 0.92, 0.20}}};
    const double place = clamp(fraction, 0, 1) * (LENGTH(stops) - 1);
    const int stop = min_int((int)place, LENGTH(stops) - 2);
    return vec_step(stops[stop], place - stop, vec_sub(stops[stop + 1], stops[stop]));
}

/* Returns the font size in pixels, which is the unit of the legend's layout. */
static double em_of(const Camera *camera) {
    return fmax(9, fmin(camera->width, camera->height) / 32.0);
}

void legend_box(cairo_t *cairo, const Camera *camera, const Bounds *box, bool behind) {
    cairo_set_source_rgba(cairo, 0.3, 0.3, 0.35, behind ? 0.6 : 0.35);
    cairo_set_line_width(cairo, em_of(camera) / 24);
    for (int e = 0; e < 12; e++) {
        Vec from = box->low;
        bool hidden = true;
        for (int k = 1; k <= 2; k++) {
            const int axis = (e / 4 + k) % 3;
            from.at[axis] = e & k ? box->high.at[axis] : box->low.at[axis];
            hidden = hidden && (e & k ? 1 : -1) * camera->axes.row[2].at[axis] <= 0;
        }
        Vec to = from;
        to.at[e / 4] = box->high.at[e / 4];
        if (hidden == behind) {
            cairo_move_to(cairo, camera_project(camera, from).x, camera_project(camera, from).y);
            cairo_line_to(cairo, camera_project(camera, to).x, camera_project(camera, to).y);
        }
    }
    cairo_stroke(cairo);
}

/* `align` is 0 to put the text's left end at x, and 1 for its right end. A pale outline keeps the
 * text legible on any background. */
static void draw_text(cairo_t *cairo, double em, const char *text, double x, double y,
                      double align) {
    cairo_text_extents_t extents;
    cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, em);
    cairo_text_extents(cairo, text, &extents);
    cairo_move_to(cairo, x - align * extents.x_advance, y);
    cairo_text_path(cairo, text);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.85);
    cairo_set_line_width(cairo, em / 5);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cairo);
    cairo_set_source_rgb(cairo, 0.1, 0.1, 0.12);
    cairo_fill(cairo);
}

void legend_time_and_scale(cairo_t *cairo, const Camera *camera, double time) {
    const double em = em_of(camera), longest_bar = camera->width / (6 * camera->scale),
                 decade = pow(10, floor(log10(longest_bar)));
    const double length = decade * (longest_bar >= 5 * decade   ? 5
                                    : longest_bar >= 2 * decade ? 2
                                                                : 1);
    char text[64];
    snprintf(text, sizeof text, "t = %.6g %s", time < 1e3 ? time : time / 1e3,
             time < 1e3 ? "µs" : "ms");
    draw_text(cairo, em, text, em, 1.6 * em, 0);
    snprintf(text, sizeof text, "%g µm", length);
    draw_text(cairo, em, text, em, camera->height - 1.3 * em, 0);
    cairo_rectangle(cairo, em, camera->height - 0.9 * em, length * camera->scale, em / 4);
    cairo_fill(cairo);
}

void legend_number(cairo_t *cairo, const Camera *camera, Vec point, int number) {
    const double em = em_of(camera);
    const Vec at = camera_project(camera, point);
    char text[16];
    const int digits = snprintf(text, sizeof text, "%d", number);
    cairo_new_path(cairo);
    cairo_arc(cairo, at.x, at.y, em * (0.45 + 0.2 * digits), 0, 2 * M_PI);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.9);
    cairo_fill_preserve(cairo);
    cairo_set_source_rgb(cairo, 0.1, 0.1, 0.12);
    cairo_set_line_width(cairo, em / 16);
    cairo_stroke(cairo);
    draw_text(cairo, 0.8 * em, text, at.x, at.y + 0.3 * em, 0.5);
}

void legend_colour_bar(cairo_t *cairo, const Camera *camera, int slot, const char *title,
                       double low, double high) {
    enum { STOPS = 16 };
    const double em = em_of(camera), right = camera->width - em - 10 * em * slot,
                 left = right - 8 * em, top = camera->height - 2 * em;
    cairo_pattern_t *ramp = cairo_pattern_create_linear(left, 0, right, 0);
    for (int s = 0; s <= STOPS; s++) {
        const Vec colour = legend_colour((double)s / STOPS);
        cairo_pattern_add_color_stop_rgb(ramp, (double)s / STOPS, colour.x, colour.y, colour.z);
    }
    cairo_set_source(cairo, ramp);
    cairo_rectangle(cairo, left, top, right - left, em / 2);
    cairo_fill(cairo);
    cairo_pattern_destroy(ramp);
    draw_text(cairo, 0.8 * em, title, (left + right) / 2, top - 0.4 * em, 0.5);
    for (int end = 0; end < 2; end++) {
        char text[32];
        snprintf(text, sizeof text, "%.3g", end ? high : low);
        draw_text(cairo, 0.8 * em, text, end ? right : left, top + 1.4 * em, end);
    }
}

void legend_key(cairo_t *cairo, const Camera *camera, int line, Vec colour, const char *name) {
    const double em = em_of(camera), left = camera->width - 1.7 * em,
                 base = (1.6 + 1.1 * line) * em;
    cairo_set_source_rgb(cairo, colour.x, colour.y, colour.z);
    cairo_rectangle(cairo, left, base - 0.65 * em, 0.7 * em, 0.7 * em);
    cairo_fill(cairo);
    draw_text(cairo, 0.8 * em, name, left - 0.4 * em, base, 1);
}

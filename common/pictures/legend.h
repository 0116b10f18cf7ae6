/* What is drawn around the bodies of a picture: the box, the time, the scale, the colours. */
#pragma once

#include <cairo.h>

#include "pictures/raster.h"

/* From 0 to 1, in colours that rise evenly in lightness. */
Vec legend_colour(double share);

/* The edges that lie behind the box's contents, or else those in front. */
void legend_box(cairo_t *cairo, const Camera *camera, const Bounds *box, bool behind);

void legend_time_and_scale(cairo_t *cairo, const Camera *camera, double time);

/* A number in a ring, at a point of the scene. */
void legend_number(cairo_t *cairo, const Camera *camera, Vec point, int number);

/* Bars stand side by side, from place 0 at the right. */
void legend_colour_bar(cairo_t *cairo, const Camera *camera, int place, const char *title,
                       double low, double high);

/* One line of the key to colours that stand for names. */
void legend_key(cairo_t *cairo, const Camera *camera, int line, Vec colour, const char *name);

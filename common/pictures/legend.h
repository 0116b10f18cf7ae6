/* What is drawn around the bodies of a picture: the box, the time, the scale, the colours. */
#pragma once

#include <cairo.h>

#include "pictures/raster.h"

/* Maps 0 to 1 onto colours that rise evenly in lightness. */
Vec legend_colour(double fraction);

/* Draws the box's edges: with `behind` those behind its contents, else those in front. */
void legend_box(cairo_t *cairo, const Camera *camera, const Bounds *box, bool behind);

void legend_time_and_scale(cairo_t *cairo, const Camera *camera, double time);

/* Draws a number in a circle, at a point of the scene. */
void legend_number(cairo_t *cairo, const Camera *camera, Vec point, int number);

/* Bars are drawn side by side, with `slot` 0 at the right. */
void legend_colour_bar(cairo_t *cairo, const Camera *camera, int slot, const char *title,
                       double low, double high);

/* Draws one line of a key: a name and its colour. */
void legend_key(cairo_t *cairo, const Camera *camera, int line, Vec colour, const char *name);

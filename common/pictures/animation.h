/* Writes pictures to files: one as a PNG, or a sequence as an animated GIF. */
#pragma once

#include <cairo.h>
#include <stdio.h>

/* Destroys `picture`. */
void animation_write_png(cairo_surface_t *picture, FILE *file);

typedef struct {
    FILE *file;
    double rate; /* pictures per second */
    int count;
} Animation;

/* Writes `picture` at once, with its own 256-colour palette, and destroys it. The GIF loops. */
void animation_add(Animation *animation, cairo_surface_t *picture);
void animation_end(const Animation *animation);

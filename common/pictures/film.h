/* Writes pictures to files: one as a PNG, or a sequence as an animated GIF. */
#pragma once

#include <cairo.h>
#include <stdio.h>

/* Destroys `picture`. */
void film_write_png(cairo_surface_t *picture, FILE *file);

typedef struct {
    FILE *file;
    double rate; /* pictures per second */
    int count;
} Film;

/* Writes `picture` at once, with its own 256-colour palette, and destroys it. The film loops. */
void film_add(Film *film, cairo_surface_t *picture);
void film_end(const Film *film);

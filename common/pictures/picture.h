/* A picture of one frame. */
#pragma once

#include "cli/options.h"
#include "pictures/colouring.h"
#include "pictures/slice.h"

extern const Option PICTURE_OPTIONS[];

/* The settings and the wall's mesh, which are the same for every frame. */
typedef struct {
    Matrix view;
    int width, height;
    double zoom;
    int follow; /* the identity of the cell to keep in the middle, or -1 */
    bool whole, cutaway;
    Colouring colouring;
    Mesh wall;
    bool sliced;
    Slice slice;
} Picture;

Picture picture_new(const Args *args, Trajectory *trajectory);
void picture_free(Picture *picture);

/* Draws the present frame. Pass the result to animation_write_png or animation_add, which destroy
 * it. */
cairo_surface_t *picture_draw(const Picture *picture, Trajectory *trajectory);

/* A depth-buffered rasteriser of shaded triangles. Cairo has no depth buffer, and sorted triangles
 * show seams. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/nearest.h"

/* An orthographic camera. */
typedef struct {
    Matrix axes; /* right, up, and towards the eye */
    Vec centre;
    double scale; /* pixels for each µm */
    int width, height;
} Camera;

/* The pixel's column and row, and the nearness to the eye in µm. */
Vec camera_project(const Camera *camera, Vec point);

typedef struct {
    Vec position, normal, colour;
} Vertex;

typedef struct {
    Camera camera; /* at the finer size that is averaged down */
    float *nearness;
    uint32_t *colours;
} Raster;

/* An opaque ARGB pixel. */
uint32_t raster_pixel(Vec colour);

Raster raster_new(const Camera *camera);
void raster_free(Raster *raster);

typedef enum {
    BACK_HIDDEN, /* a wall, seen only from the blood */
    BACK_CUT,    /* a solid, whose back shows only where the window has cut it open */
} BackFace;

/* Leaves out what lies outside the window, if there is one. */
void raster_triangle(Raster *raster, const Vertex corners[3], const Bounds *window, BackFace back);

/* Averages down into premultiplied ARGB pixels, with rows `stride` pixels apart. */
void raster_resolve(const Raster *raster, uint32_t *pixels, int stride);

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
    double scale; /* pixels per µm */
    int width, height;
} Camera;

/* Returns the point's pixel column and row, and its offset towards the eye in µm. */
Vec camera_project(const Camera *camera, Vec point);

typedef struct {
    Vec position, normal, colour;
} Vertex;

typedef struct {
    Camera camera;   /* at the supersampled size */
    float *nearness; /* the depth buffer; larger is nearer to the eye */
    uint32_t *colours;
} Raster;

/* Returns the colour as an opaque ARGB pixel. */
uint32_t raster_pixel(Vec colour);

Raster raster_new(const Camera *camera);
void raster_free(Raster *raster);

typedef enum {
    BACK_HIDDEN, /* a wall, seen only from the blood */
    BACK_CUT,    /* a solid, whose back shows only where the window has cut it open */
} BackFace;

/* Draws a triangle, clipped to `window` unless that is null. */
void raster_triangle(Raster *raster, const Vertex corners[3], const Bounds *window, BackFace back);

/* Averages the samples into premultiplied ARGB pixels, with rows `stride` pixels apart. */
void raster_resolve(const Raster *raster, uint32_t *pixels, int stride);

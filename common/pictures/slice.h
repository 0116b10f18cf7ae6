/* A plane through the box: the fluid's speed on it, and where it cuts the cells and the wall. */
#pragma once

#include <cairo.h>

#include "analysis/mesh.h"
#include "analysis/section.h"
#include "pictures/raster.h"

typedef struct {
    Plane plane;
    double fastest; /* the top of the colour bar, in mm/s; 0 if no frame has fields */
} Slice;

/* Parses text such as z=8. The colour bar reaches the highest speed in any frame. */
Slice slice_new(const char *text, Trajectory *trajectory);

/* What a slice is drawn on. `window` is one period of the box. */
typedef struct {
    cairo_t *cairo;
    const Camera *camera;
    const Domain *domain;
    Bounds window;
    Plane plane; /* in the window */
} Canvas;

/* Clips all further drawing to the window's part of the plane, until cairo_restore. */
void slice_clip(const Canvas *canvas);

/* Paints the fluid's speed, or a plain background if the present frame has no fields. */
void slice_paint_fluid(const Canvas *canvas, const Slice *slice, const Trajectory *trajectory);

/* A range of a mesh's triangles. `colours` is indexed by the mesh's `source`. */
typedef struct {
    const Mesh *mesh;
    int first_triangle, triangle_count;
    Bounds bounds;
    const Vec *colours;
} MeshPiece;

/* Draws the curve where the plane cuts the piece. With `closed`, its inside is tinted. */
void slice_outline(const Canvas *canvas, const MeshPiece *piece, bool closed);

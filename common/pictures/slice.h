/* A plane through the box: the fluid's speed or a solute on it, and where it cuts the cells and the
 * wall. */
#pragma once

#include <cairo.h>

#include "analysis/mesh.h"
#include "analysis/section.h"
#include "pictures/raster.h"

typedef struct {
    Plane plane;
    const char *solute; /* the name of the one that is shown; null for the speed */
    char title[NAME_SIZE + 16];
    double low, high; /* the ends of the colour bar; `high` is 0 if no frame has fields */
} Slice;

/* Parses text such as z=8. The colour bar holds all values of all frames. */
Slice slice_new(const char *text, const char *solute, Trajectory *trajectory);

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

/* Paints the fluid's speed or the solute, or a plain background if the present frame has no fields.
 */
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

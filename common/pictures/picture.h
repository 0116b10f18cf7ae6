/* A picture of one frame. */
#pragma once

#include <stdio.h>

#include "analysis/mesh.h"
#include "cli/options.h"

extern const Option PICTURE_OPTIONS[];

typedef enum { BY_KIND, BY_TENSION, BY_SPEED, BY_MATERIAL } Colouring;

/* What stays the same from frame to frame. */
typedef struct {
    Matrix view;
    int width, height;
    double zoom;
    int follow; /* a cell's number, or -1 */
    bool whole;
    Colouring colouring;
    double low, high; /* the values at the ends of the colour bar */
    Mesh wall;
} Picture;

/* The colour bar is set by the trajectory's last frame, so that it holds still. */
Picture picture_new(const Args *args, Trajectory *trajectory);
void picture_free(Picture *picture);

/* Writes the trajectory's present frame as a PNG. */
void picture_write(const Picture *picture, Trajectory *trajectory, FILE *file);

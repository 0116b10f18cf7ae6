/* What the colours of a picture show. */
#pragma once

#include "analysis/trajectory.h"
#include "pictures/legend.h"

#define COLOURING_CHOICES                                                                          \
    "kind|tension|speed|material|wall-stress|wall-pressure|label|"                                 \
    "saturation|activation|stress-dose"

typedef struct {
    int choice;        /* an index into COLOURING_CHOICES */
    const char *title; /* of the colour bar; null if there is none */
    double low, high;  /* the values at its ends */
} Colouring;

extern const Vec INJURY_COLOUR;

/* The colour bar's range comes from the last frame, so that it is the same in every picture. */
Colouring colouring_new(int choice, Trajectory *trajectory);

/* Draws the colour bar, or the key to the labels. */
void colouring_legend(const Colouring *colouring, const Trajectory *trajectory, cairo_t *cairo,
                      const Camera *camera);

/* The colour of each site, or wall point, in the present frame. The caller frees the result. */
Vec *colouring_of_sites(const Colouring *colouring, Trajectory *trajectory);
Vec *colouring_of_wall(const Colouring *colouring, const Trajectory *trajectory);

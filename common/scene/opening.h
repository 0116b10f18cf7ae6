/* A flat end of a vessel, through which blood enters or leaves. Its coordinates are the depth into
 * the vessel, and then two along its plane; they are right-handed. */
#pragma once

#include <stdbool.h>

#include "base/vec.h"

enum { NO_OPENING = -1, MOST_OPENINGS = 1000, MOST_CORNERS = 2048 };

/* Depths, in grid spacings. The plasma has its source at the first, which the kernel just keeps
 * clear of the cap. Cells are apart from the fluid above the second, and one with it below the
 * third. */
enum { SOURCE_DEPTH = 2, ENTRY_DEPTH = 4, COUPLED_DEPTH = 7 };

/* In grid spacings: a cell at an opening has some point less far beyond it than this. */
enum { PASSING_BEYOND = 8 };

/* In µm: the farthest that a cell reaches out of an opening. */
#define FARTHEST_BEYOND 40.0

typedef struct {
    Vec centre, normal; /* the normal points into the vessel */
    int corner_count;
    int holds_flow; /* else its pressure is given */
    double flow_rate, pressure;
    double pulse_amplitude, pulse_period;

    int feed_count;
    double feed_length;            /* the period of its feed */
    double feed_ratio;             /* the feed's speed, over the mean of the blood */
    double feed_twist;             /* the angle that the feed turns by, for each length */
    double rbc_share, other_share; /* of the feed's cells, that enter */

    /* These follow from the corners, which go anticlockwise about the normal. */
    const Vec *corners;
    double area, perimeter, reach; /* the last is to the farthest corner */
} Opening;

static inline double opening_depth(const Opening *opening, Vec point) {
    return vec_dot(vec_sub(point, opening->centre), opening->normal);
}

/* It rises smoothly from 0 at the sill, to 1 where cells are one with the fluid. */
static inline double opening_coupling(const Opening *opening, Vec point, double spacing) {
    const double x =
        (opening_depth(opening, point) / spacing - ENTRY_DEPTH) / (COUPLED_DEPTH - ENTRY_DEPTH);
    return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
}

/* From the box's coordinates to the opening's, and back. */
Vec opening_local(const Opening *opening, Vec point);
Vec opening_global(const Opening *opening, Vec local);

/* How far within the rim a point lies, at whatever depth. It is negative outside. */
double opening_clearance(const Opening *opening, Vec local);

/* Whether a point lies within a margin of the prism that the rim sweeps along the normal. */
bool opening_faces(const Opening *opening, Vec point, double margin);

/* That of a circle with its area. */
double opening_diameter(const Opening *opening);

/* The multiple, at a time, of its given flow rate or pressure. */
double opening_pulse(const Opening *opening, double time);
double opening_given_pressure(const Opening *opening, double time);

/* Sets the area, the perimeter and the reach. */
void opening_measure(Opening *opening);

/* Each cell's rotation and position, frame by frame. */
#pragma once

#include "analysis/trajectory.h"

/* One cell in one frame. tilt, phase and tread are unwrapped angles about the vorticity, so frames
 * must be less than a quarter turn apart. */
typedef struct {
    double time;
    double tilt;  /* of the long axis in the shear plane, from the flow */
    double phase; /* of the membrane's material around the cell */
    double tread; /* of the material relative to the cell's axes; 0 for a rigid motion */
    double vorticity_angle, wall_distance;
    Vec centre;

    /* Set only for a cell with receptors. */
    bool is_held;      /* bound to a wall, directly or through other cells */
    Vec place;         /* the centre's displacement, less that of the wall beside it */
    double free_speed; /* the wall shear rate times the centre's distance from the wall */
} TrackSample;

/* One cell's history, with a Moment for each frame that has the cell. */
typedef struct {
    int identity, kind, sites;
    double radius;
    TrackSample *moments;
    int64_t count, capacity;
    Vec *before;   /* the last frame's sites, mapped to a sphere; null once the cell has left */
    Matrix spread; /* the last frame's second moment */
} Track;

typedef struct {
    Track *all; /* in the order of their identities */
    int64_t count, capacity;
} Tracks;

/* Reads the frames, and tracks the selected cells. wall_distance is capped at 4 times
 * `contact_distance`, and is infinite if that is 0. */
Tracks track_cells(Trajectory *trajectory, double contact_distance);
void tracks_free(Tracks *tracks);

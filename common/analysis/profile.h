/* The velocity and the cells' volume fractions in each layer, averaged over frames. */
#pragma once

#include "analysis/layers.h"
#include "analysis/trajectory.h"

typedef struct {
    const Domain *domain;
    int count;
    Vec *velocity;           /* in rings, only along x */
    double *fraction[KINDS]; /* of the volume, for each kind of cell */
    Vec wall[2];             /* the velocities of the bottom and the top */
    double image_speed;      /* of the periodic image above */
} Profile;

/* Rings are for a vessel, and reach to its wall. */
Profile profile_new(const Problem *problem, Layering layering);
void profile_free(Profile *profile);

/* Adds the present frame's values, times `weight`. */
void profile_add_frame(Profile *profile, const Trajectory *trajectory, Layering layering,
                       double weight);

/* For IN_ROWS only: the y derivative of the velocity along the flow, at a row or at a wall (`side`
 * is 0 for the bottom and 1 for the top). */
double profile_shear_rate(const Profile *profile, int row);
double profile_wall_shear_rate(const Profile *profile, int side);

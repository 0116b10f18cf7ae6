/* The force and the torque with which a cell resists each of its rigid motions. */
#pragma once

#include "membrane/site_mesh.h"

typedef struct {
    double at[6][6]; /* for the velocity, and then the spin */
} Resistance;

/* That of an even drag on each area. */
Resistance resistance_of(const SiteMesh *mesh, double drag);

/* Adds that of a point, at an arm from the centre. */
void resistance_add(Resistance *resistance, Vec arm, Matrix drag);

/* What a motion needs, and the motion that a wrench gives. */
Wrench resistance_times(const Resistance *resistance, Twist twist);
Twist resistance_solve(Resistance resistance, Wrench wrench);

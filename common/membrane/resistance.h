/* The force and the torque with which a cell resists each of its rigid motions. */
#pragma once

#include "membrane/site_mesh.h"

typedef struct {
    double at[6][6]; /* for the velocity, and then the spin */
} Resistance;

/* The resistance of a uniform `drag` per unit area. */
Resistance resistance_of(const SiteMesh *mesh, double drag);

/* Adds the resistance of a point at `arm` from the centre. */
void resistance_add(Resistance *resistance, Vec arm, Matrix drag);

/* Adds a resistance to translation alone. */
void resistance_add_uniform(Resistance *resistance, double drag);

/* The product with a twist, and the twist whose product is `wrench`. */
Wrench resistance_times(const Resistance *resistance, Twist twist);
Twist resistance_solve(Resistance resistance, Wrench wrench);

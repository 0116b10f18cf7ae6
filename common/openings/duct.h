/* Poiseuille's flow along a straight duct with an opening's rim: -lap phi = 1, with phi = 0 on the
 * rim. Under a pressure gradient G the speed is G phi / mu. */
#pragma once

#include "scene/opening.h"

typedef struct {
    int n[2];
    Vec corner; /* of a square grid, in the opening's coordinates */
    double step;
    double *phi;
    double conductance; /* the integral of phi */
} Duct;

Duct duct_new(const Opening *opening);
void duct_free(Duct *duct);

double duct_phi(const Duct *duct, Vec local);

/* Returns the phi at which to clip the profile, so that its maximum is `ratio` times its mean. */
double duct_plateau(const Duct *duct, double area, double ratio);

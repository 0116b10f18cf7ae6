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

/* The phi at which to cut the profile flat, for its top to be this many times its mean. */
double duct_plateau(const Duct *duct, double area, double ratio);

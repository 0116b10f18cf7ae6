#pragma once

#include "scene/problem.h"

/* The most that the crease guard adds to a cell's bending modulus. */
double creases_modulus(const Cell *cell, double spacing);

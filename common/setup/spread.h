/* Populations whose cells differ: each is the model cell, with some parameters drawn at random.
 *
 * A parameter with the coefficient of variation c is multiplied by exp(s z - s^2 / 2), where z is
 * normal and s^2 = log(1 + c^2). So it is log-normal, and keeps the model's value as its mean. */
#pragma once

#include "base/random.h"
#include "cli/options.h"
#include "scene/problem.h"

extern const Option SPREAD_OPTIONS[];

typedef struct {
    Cell *cells; /* the caller frees them */
    int count;
    double volume; /* of them all */
} Population;

/* Draws `count` cells; or if that is negative, the number whose volume is nearest to `volume`.
 * `args` has --seed, and may have --spread. */
Population spread_draw(const Args *args, const Cell *model, const Domain *domain, int count,
                       double volume);

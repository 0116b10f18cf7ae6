/* How a problem is solved. */
#pragma once

#include <stdbool.h>

#include "coupling/kernel.h"
#include "scene/problem.h"

typedef enum { SCHEME_EULER, SCHEME_RK2 } Scheme;

/* In µm. */
#define USUAL_CONTACT_RANGE 0.02

typedef struct {
    Scheme scheme;
    Kernel kernel;
    bool reference;   /* the paper's explicit forces, from dense operators in double precision */
    int guards;       /* a bit for each guard that is on */
    double dt;        /* 0 for automatic */
    double tolerance; /* of conjugate gradients; 0 for the direct solver */
    double step_tolerance; /* of the automatic step; see step/step_error.h */
    double seed;           /* of the bonds' random numbers */
    bool subgrid;          /* the terms of coupling/subgrid.h */
    double contact_range;
} Method;

static inline bool method_has_guard(const Method *method, GuardCode guard) {
    return method->guards >> guard & 1;
}

/* Whether all forces pass the filter of fluid/sharpen.h. Those of rigid surfaces always do. */
static inline bool method_sharpens(const Method *method) {
    return method->subgrid || method->kernel == KERNEL_SHARP;
}

/* Whether the box's walls use the previous step's q, as in the paper; see fluid/direct.h. */
static inline bool method_lags_walls(const Method *method) {
    return method->reference || method->tolerance > 0;
}

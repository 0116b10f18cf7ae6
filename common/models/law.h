/* Dispatches to a cell's constitutive law. */
#pragma once

#include "models/neo_hookean.h"
#include "models/rubber.h"
#include "models/skalak.h"
#include "scene/problem.h"

#define RESPONSE_OF(ID, name, prefix)                                                              \
    case LAW_##ID:                                                                                 \
        return prefix##_response(E, G, trace, dilation);

KERNEL Response law_with_moduli(int law, double shear, double bulk, Lanes trace, Lanes dilation) {
    const Lanes E = lanes_of(shear), G = lanes_of(bulk);
    switch (law) {
        LAW_LIST(RESPONSE_OF)
    default:
        __builtin_unreachable();
    }
}

KERNEL Response law_response(const Cell *cell, Lanes trace, Lanes dilation) {
    Response law =
        law_with_moduli(cell->law, cell->shear_modulus, cell->bulk_modulus, trace, dilation);
    law.energy += (real)cell->cortical_tension * (dilation - 1);
    law.tension += (real)cell->cortical_tension;
    return law;
}

#define STIFFNESS_OF(ID, name, prefix) prefix##_stiffness,

static inline Stiffness law_stiffness(const Cell *cell) {
    static Stiffness (*const of_law[LAWS])(double, double) = {LAW_LIST(STIFFNESS_OF)};
    return of_law[cell->law](cell->shear_modulus, cell->bulk_modulus);
}

static inline bool cell_keeps_area(const Cell *cell) {
    return law_stiffness(cell).keeps_area && cell->bulk_modulus > 0;
}

static inline bool law_has_bulk_modulus(int law) {
    return law_stiffness(&(Cell){.law = law, .bulk_modulus = 1}).wave_modulus > 0;
}

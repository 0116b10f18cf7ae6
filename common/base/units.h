/* Quantities as people type them, converted to µm, µs, pg and amol. */
#pragma once

#include <stdbool.h>

#include "base/vec.h"

typedef enum {
    DIM_NUMBER,
    DIM_LENGTH,
    DIM_TIME,
    DIM_SPEED,
    DIM_RATE,
    DIM_ANGLE,
    DIM_FORCE,
    DIM_STRESS,
    DIM_TENSION,
    DIM_ENERGY,
    DIM_VISCOSITY,
    DIM_SURFACE_VISCOSITY,
    DIM_DENSITY,
    DIM_PRESSURE_GRADIENT,
    DIM_FLOW_RATE,
    DIM_CONCENTRATION,
    DIM_SURFACE_DENSITY,
    DIM_SURFACE_ENERGY,
    DIM_ACCELERATION,
    DIM_DIFFUSIVITY,
    DIM_AMOUNT,
    DIM_MOLARITY,
    DIM_AMOUNT_RATE,
    DIM_AMOUNT_FLUX,
    DIM_MOLARITY_RATE,
} Dimension;

/* Multiply an internal value by one of these to report it. */
#define IN_ERG 1e-8
#define IN_DYN_S_PER_CM 1e-6
#define IN_MM_PER_S 1e3
#define IN_PER_S 1e6
#define IN_PN 1e3
#define IN_UN_PER_M 1e3
#define IN_PA 1e3
#define IN_PA_PER_M 1e9
#define IN_PA_S 1e-3
#define IN_MMHG (1e3 / 133.322387415)
#define IN_DEGREES (180 / M_PI)

/* On bad text, both exit with an error message that starts with `what`. */
double units_parse(const char *text, Dimension dimension, const char *what);
Vec units_parse_vector(const char *text, Dimension dimension, const char *what);

/* Whether the text is a number with a unit of this dimension. */
bool units_are_of(const char *text, Dimension dimension);

/* Reads a plain decimal number, and returns where it ends, or null if there is none. */
const char *units_scan_number(const char *text, double *value);

const char *units_name(Dimension dimension);
const char *units_example(Dimension dimension);

typedef struct {
    char text[32];
} ShortText;

/* Formats a time given in µs, in the unit that suits its size. */
ShortText units_show_time(double time);

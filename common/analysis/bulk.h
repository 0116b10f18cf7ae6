/* The bulk measures of blood that people publish, as means over frames, with standard errors. */
#pragma once

#include "analysis/trajectory.h"

typedef enum {
    BULK_HEMATOCRIT,
    BULK_VISCOSITY, /* relative to plasma */
    BULK_CELL_FREE_LAYER,
    BULK_DISCHARGE_HEMATOCRIT,
    BULK_FLOW_RATE,
    BULK_WALL_STRESS,
    BULK_DEFORMATION,  /* the flexible cells' mean Taylor deformation, in the shear plane */
    BULK_SHEAR_STRESS, /* this and the rest are those of analysis/rheometer.h */
    BULK_N1,
    BULK_N2,
    BULK_N1_BIAS,
    BULK_STORAGE_MODULUS,
    BULK_LOSS_MODULUS,
    BULK_MEASURES
} BulkMeasure;

typedef struct {
    double value, error; /* in the units of the reports */
    bool is_short;       /* the frames span too few correlation times for the error */
} Estimate;

typedef struct {
    Estimate of[BULK_MEASURES];
    bool is_banded; /* whether blood between sliding images has a layer of nearly plain plasma */
    const char *no_viscosity; /* why it is NaN, or null */
} Bulk;

/* Reads the rest of the trajectory's frames. */
Bulk bulk_measure(Trajectory *trajectory);

/* Prints a note if the error of any of these measures is in doubt. */
void bulk_note_if_short(const Bulk *bulk, const BulkMeasure *measures, int count, const char *name);

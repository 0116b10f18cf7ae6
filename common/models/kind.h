/* The kinds of cell. Each is a constant record of its shape, its defaults and its traits. */
#pragma once

#include "models/contour.h"
#include "scene/problem.h"

enum { PRESET_PAPER, PRESET_FITTED, PRESET_REAL, PRESET_REAL_V1, PRESETS };
#define PRESET_CHOICES "paper|fitted|real|real-v1"

typedef struct {
    int law;
    double shear_modulus, bulk_modulus, bending_modulus, membrane_viscosity;
    double thinning;           /* 1 less the flow index */
    double thinning_rate;      /* 0 for the usual one */
    double interior_viscosity; /* 0 for that of the medium */
    ShapeSource stress_free;   /* of a red cell */
    double density;            /* inside; 0 for that of the medium */
    double cortical_tension;
    double nucleus; /* its radius, over the cell's */
} Material;

extern const Material PAPER_RED_CELL;

/* The fewest data sites that a cell gets by default. Fewer cannot resolve a red cell's rim. */
enum { FEWEST_USUAL_SITES = 400 };

typedef struct {
    double radius;
    OperatorKey sites; /* at the paper's spacing, for the area of a default cell of `sites_for` */
    CellKind sites_for;
    const Material *material[PRESETS]; /* null for a preset that the kind lacks */
} KindDefaults;

/* The curvature that bending prefers. */
typedef enum { BENDS_FROM_FLAT, BENDS_FROM_STRESS_FREE } Preference;

/* A stiff cell barely deforms in a flow. The packing treats it nearly as a solid. */
typedef enum { SOFT, STIFF } Firmness;

typedef struct {
    const char *plural;   /* its row in ib-analyze info */
    const Contour *shape; /* unless the cell has a custom shape */
    const KindDefaults *defaults;
    Preference preference;
    Firmness firmness;
    Vec colour; /* red, green and blue */
} Kind;

/* Put this before the definition of a kind, at the end of its file, so that an omitted field fails
 * to compile. */
#define EVERY_FIELD _Pragma("GCC diagnostic error \"-Wmissing-field-initializers\"")

#define DECLARE_KIND(ID, ...) extern const Kind ID##_KIND;
KIND_LIST(DECLARE_KIND)

#define KIND_ADDRESS(ID, ...) &ID##_KIND,

static inline const Kind *kind_at(int code) {
    static const Kind *const all[KINDS] = {KIND_LIST(KIND_ADDRESS)};
    return all[code];
}

static inline const Kind *kind_of(const Cell *cell) {
    return kind_at(cell->kind);
}

static inline bool cell_is_stiff(const Cell *cell) {
    return cell_is_rigid(cell) || kind_of(cell)->firmness == STIFF;
}

/* Returns 0 for a soft cell, 1 for a stiff, 2 for a rigid and 3 for a fixed one. */
static inline int cell_firmness(const Cell *cell) {
    return cell_is_stiff(cell) + cell_is_rigid(cell) + (cell->motion == MOTION_FIXED);
}

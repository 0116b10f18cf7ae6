/* The rows of table.def, and the structs Frame and State that they declare. See rbfib-files(5). */
#pragma once

#include <stddef.h>

#include "files/dataset.h"
#include "scene/problem.h"

enum { SCENE_FORMAT_VERSION = 3, MOST_FRAMES = 1000000, LONGEST_LIST = 100000000 };

typedef enum { PART_PROBLEM, PART_FRAME, PART_STATE, PART_OTHER } Part;

/* A place is what a row has one item for. Those from CELL to CELL_SOLUTE belong to the cells. */
typedef enum {
    PLACE_SINGLE,
    PLACE_CELL,
    PLACE_SITE,
    PLACE_RIGID_SITE, /* each data site of a rigid cell */
    PLACE_FRAME_SITE, /* each site of a compact frame */
    PLACE_RECEPTOR,
    PLACE_ADHESIVE_CELL, /* each cell that has receptors */
    PLACE_ADHESIVE_SITE, /* each data site of such a cell */
    PLACE_CELL_SOLUTE,   /* each solute of each cell */
    PLACE_WALL,
    PLACE_ROW,       /* each y of the grid */
    PLACE_SECTION,   /* each y and z, in a vessel only */
    PLACE_FIELD_SET, /* each time at which the fields are stored */
    PLACE_GRID,      /* each grid cell; only the solver holds these, split among the ranks */
    PLACE_MODES,     /* each Fourier mode; held like PLACE_GRID */
    PLACE_ROLLBACK,  /* each rollback: a list that grows; every rank holds all of it */
    PLACE_SHAPE,     /* each distinct custom shape; the cells point to these */
    PLACE_SHAPE_SITE,
    PLACE_IF_OPEN, /* one item, in an open vessel only */
    PLACE_SLOT,    /* each slot in each frame, in an open vessel only */
    PLACE_OPENING,
    PLACE_RIM,  /* each corner of an opening */
    PLACE_FEED, /* each cell of a feed */
    PLACE_FEED_SITE,
    PLACE_INJURY,
    PLACE_WAVEFORM, /* each point of a waveform */
    PLACE_SOLUTE,
    PLACE_SOURCE,
    PLACE_OPENING_SOLUTE, /* each opening, for each solute in turn */
    PLACE_SOLUTE_STATE,   /* each byte that the solver holds for the solutes */
    PLACE_ACTIVATION,     /* one item, if platelets activate */
    PLACES,
} Place;

/* What a field on the grid is of. Those of the solutes are in the order of the phases. */
typedef enum {
    FIELD_FLUID,
    FIELD_IN_PLASMA,
    FIELD_IN_CELLS,
    FIELD_IN_TISSUE,
    FIELD_SATURATION,
    FIELD_CELL_FRACTION,
    FIELD_TISSUE_FRACTION,
    FIELD_KINDS
} FieldKind;

/* How many fields of each kind a scene has in a set: one, one for each solute, or none. */
typedef struct {
    int of[FIELD_KINDS];
} FieldCounts;

FieldCounts problem_field_counts(const Problem *problem);

/* A REAL is in the solver's working precision, so memory for it is counted in bytes. */
typedef enum { TYPE_NUMBER, TYPE_INTEGER, TYPE_VECTOR, TYPE_REAL, TYPE_TEXT } Type;

/* How a file holds the sites of its frames; see compact.h. */
typedef enum { VARIANT_EXACT, VARIANT_COMPACT } Variant;

typedef struct {
    int64_t of[PLACES];
} Counts;

enum { MOST_AXES = 4 };

typedef struct {
    const char *axes[MOST_AXES]; /* its dimensions in a file */
    const char *length;          /* for a list, the variable that holds the length in use */
} PlaceLayout;

extern const PlaceLayout PLACE_LAYOUTS[PLACES];

static inline bool place_is_of_cells(Place place) {
    return place >= PLACE_CELL && place <= PLACE_CELL_SOLUTE;
}

static inline bool place_is_single(Place place) {
    return place == PLACE_SINGLE || place == PLACE_IF_OPEN;
}

/* Whether each rank holds only its local items of this place. */
static inline bool place_is_divided(Place place) {
    return place_is_of_cells(place) || place == PLACE_WALL;
}

/* How many items one cell has of a place that belongs to the cells. */
static inline int place_count_in_cell(Place place, const Cell *cell) {
    switch (place) {
    case PLACE_SITE:
        return cell->sites.data;
    case PLACE_RIGID_SITE:
        return cell_is_rigid(cell) ? cell->sites.data : 0;
    case PLACE_FRAME_SITE:
        return cell->frame_sites;
    case PLACE_RECEPTOR:
        return cell->receptors;
    case PLACE_ADHESIVE_CELL:
        return cell->receptors > 0;
    case PLACE_ADHESIVE_SITE:
        return cell->receptors > 0 ? cell->sites.data : 0;
    case PLACE_CELL_SOLUTE:
        return cell->solutes;
    default:
        return 1;
    }
}

/* The names of each axis's coordinates: of the grid cells' lower faces, and of their centres. */
extern const char *const COORDINATES[3][2];

/* The names of the variables for the components of the fluid's velocity. */
extern const char *const VELOCITY_FIELDS[3];

/* Those for a solute in each phase. */
extern const char *const SOLUTE_FIELDS[PHASES];

typedef struct {
    Part part;
    size_t offset; /* of the member */
    Place place;
    Type type;
    int format;
    const char *name, *units, *long_name;
    double fallback; /* the default; if it is NaN, a file may hold NaN too */
    struct {
        double least, most;
    } range;                       /* not checked if least equals most */
    const char *meanings;          /* the names of the codes, from 0 */
    bool is_set;                   /* the value is a bit mask, with one bit for each name */
    bool rounded;                  /* the file holds it in single precision */
    bool optional;                 /* a file of its format may lack it, and then has the default */
    bool only_exact, only_compact; /* stored only in that variant of file */
    bool is_stress;    /* a stress that the solver records; invalid once the cell is changed */
    FieldKind field;   /* of a row on the grid */
    bool solver_owned; /* the memory belongs to the fluid's solver */
    const char *axes[MOST_AXES]; /* if given, these replace the axes of the place */
} Row;

/* TABLE ends with a row that has no long name. */
extern const Row TABLE[];

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name.
#define EACH_ROW(row) for (const Row *row = TABLE; (row)->long_name; (row)++)

const Row *table_row(const char *name);
Variable row_variable(const Row *row);

static inline Variable table_variable(const char *name) {
    return row_variable(table_row(name));
}

static inline bool row_is_in(const Row *row, Variant variant) {
    return variant == VARIANT_EXACT ? !row->only_compact : !row->only_exact;
}

/* How many numbers one item has. */
static inline int row_width(const Row *row) {
    return row->type == TYPE_VECTOR ? 3 : 1;
}

/* The bytes of one item in memory. */
size_t row_item_size(const Row *row);

/* Rejects a value outside the row's range. `where` starts the error message. */
void row_check(const Row *row, double value, const char *where);

/* The bytes of memory that one part takes with these counts. */
double table_bytes(Part part, Counts counts);

/* The pressure's modes have the grid's rows, and then the pseudo-pressure beside each wall. */
static inline int table_pressure_rows(const Domain *domain) {
    return domain->n[1] + 2;
}

/* A member of Frame or State is a value if its place has a single item, and otherwise a pointer. */
#define TYPE_OF_NUMBER double
#define TYPE_OF_INTEGER int
#define TYPE_OF_VECTOR Vec
#define TYPE_OF_REAL void
#define HOLD_SINGLE
#define HOLD_CELL *
#define HOLD_SITE *
#define HOLD_RIGID_SITE *
#define HOLD_FRAME_SITE *
#define HOLD_RECEPTOR *
#define HOLD_ADHESIVE_CELL *
#define HOLD_ADHESIVE_SITE *
#define HOLD_WALL *
#define HOLD_ROW *
#define HOLD_SECTION *
#define HOLD_GRID *
#define HOLD_MODES *
#define HOLD_ROLLBACK *
#define HOLD_IF_OPEN
#define HOLD_OPENING *
#define HOLD_CELL_SOLUTE *
#define HOLD_SOLUTE *
#define HOLD_SOURCE *
#define HOLD_OPENING_SOLUTE *
#define HOLD_SOLUTE_STATE *
#define MEMBER(member, place, type, ...) TYPE_OF_##type HOLD_##place member;

/* One moment of a run, as it is written out. */
typedef struct {
    Counts counts;
#define FRAME MEMBER
#include "scene/table.def"
    double *guard_share[GUARDS];
} Frame;

/* What a run needs to continue. In the solver, each rank has one for its local bodies and fluid. */
typedef struct {
    Counts counts;
#define STATE MEMBER
#include "scene/table.def"
    double *acted_in_frame[GUARDS], *acted_in_run[GUARDS];
} State;

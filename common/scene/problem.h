/* The problem: the domain and the bodies in it. No step changes it, but in an open
 * vessel cells come and go between steps. All in µm, µs and pg. */
#pragma once

#include "rbf/operator.h"
#include "scene/catalogue.h"
#include "scene/custom_shape.h"
#include "scene/domain.h"
#include "scene/injury.h"
#include "scene/opening.h"
#include "scene/solute.h"

enum {
    MOST_CELLS = 100000,
    MOST_SITES = 250000000, /* data sites of all cells */
    MOST_WALL_POINTS = 100000000,
    LABEL_SIZE = NAME_SIZE,
    VACANT = -1, /* the identity of a slot that holds no cell at present */
};

#define LEAST_VISCOSITY_RATIO 0.05
#define MOST_VISCOSITY_RATIO 1e6
#define USUAL_THINNING_RATE 1.2e-6

typedef struct {
    int kind, law, motion;
    OperatorKey sites;
    int first_site;
    int identity;        /* the cell's index; in an open vessel, a number never reused */
    double radius;       /* the unit of length of its shapes */
    double volume_ratio; /* the target volume over the stress-free volume */
    double shear_modulus, bulk_modulus, bending_modulus, membrane_viscosity;
    double flow_index, thinning_rate; /* of membrane_viscosity, in Carreau's law */
    double viscosity_ratio;           /* inside over outside */
    double interior_viscosity;        /* sets viscosity_ratio; 0 if the ratio itself was given */
    double interior_density;          /* 0 for that of the fluid */
    double cortical_tension;
    double nucleus_radius, nucleus_modulus; /* the radius is 0 if there is none */
    Vec body_force;
    double pull;     /* the force of optical tweezers on each end */
    Vec pull_axis;   /* the direction of those ends on the stress-free shape */
    int frame_sites; /* in a compact frame; 0 where the frames are exact */
    int receptors;   /* how many, from the densest injury that binds the cell */
    int solutes;     /* how many the problem has; not stored in files */
    char label[LABEL_SIZE];
    const CustomShape *stress_free; /* null for the default shape of its kind */
    const CustomShape *placed;      /* a new cell's shape, or null; not stored in files */
} Cell;

/* Rejects a text that cannot be a cell's label. `where` starts the error message. */
void cell_check_label(const char *label, const char *where);

/* True both for a freely moving rigid cell and for a fixed one. */
static inline bool cell_is_rigid(const Cell *cell) {
    return cell->motion != MOTION_FLEXIBLE;
}

static inline bool cell_thins(const Cell *cell) {
    return cell->membrane_viscosity > 0 && cell->thinning_rate > 0 && cell->flow_index < 1;
}

/* Whether the interior is so viscous that it must be part of the membrane's implicit step. */
static inline bool cell_has_cytoplasm(const Cell *cell) {
    static const double MOST_EXPLICIT_RATIO = 20;
    return cell->viscosity_ratio > MOST_EXPLICIT_RATIO;
}

/* Whether the membrane is a liquid's surface: it has a tension, and no memory of any shape. */
static inline bool cell_is_drop(const Cell *cell) {
    return cell->cortical_tension > 0 && cell->shear_modulus == 0 &&
           (cell->bulk_modulus == 0 || cell->law == LAW_RUBBER);
}

/* The cell's weight less its buoyancy, per unit volume. */
static inline Vec cell_buoyant_weight(const Cell *cell, const Domain *domain) {
    return vec_scale(cell->interior_density > 0 ? cell->interior_density - domain->density : 0,
                     domain->gravity);
}

/* Whether two cells have the same stress-free points at their data sites. */
static inline bool cell_has_shape_of(const Cell *a, const Cell *b) {
    return a->kind == b->kind && a->radius == b->radius && a->stress_free == b->stress_free &&
           a->sites.data == b->sites.data;
}

/* If interior_viscosity is given, sets viscosity_ratio for a fluid of this `viscosity`. Exits with
 * an error if the ratio is outside its limits. */
void cell_follow_medium(Cell *cell, double viscosity);

/* An immersed wall. With no stiffness it is rigid; else each point is on a damped spring. */
typedef struct {
    int shape, count;
    double stiffness, damping;
    Vec *anchor, *normal; /* the normals point into the blood */
    double *area;
    int *role, *opening;     /* `opening` is NO_OPENING except on end walls and pressure rings */
    double covered_top_area; /* the area of the plane y = Y that obstacles cover */
    /* The point x of an open vessel's file is at file_origin + file_scale x. */
    double file_scale;
    Vec file_origin;
} Wall;

/* The cells that inlets insert, periodically: for each opening in turn, one period of a long tube,
 * with the foremost cell first. The points are in the opening's coordinates. */
typedef struct {
    int count, site_count;
    Cell *cells;
    Vec *points;
} Feed;

/* The points of the domain's pulse, and then those of each opening's. */
typedef struct {
    int count;
    double *phase, *factor;
} Waveforms;

typedef struct {
    Domain domain;
    int cell_count, site_count;
    Cell *cells;
    Wall wall;
    int opening_count, rim_count;
    Opening *openings;
    Vec *rim; /* the corners of each opening in turn, in its coordinates */
    Feed feed;
    int injury_count;
    Injury *injuries;
    Waveforms waveforms;
    int solute_count, source_count;
    Solute *solutes;
    SoluteSource *sources;
    bool activates; /* the platelets follow `activation` */
    Activation activation;
} Problem;

/* The chemistry of a bond with this bond_injury. */
static inline const Injury *problem_chemistry(const Problem *problem, int injury) {
    return injury == FIRM_BOND ? &problem->activation.firm : &problem->injuries[injury];
}

static inline bool problem_has_bonds(const Problem *problem) {
    return problem->injury_count > 0 || problem->activates;
}

/* Lists the chemistries: the injuries', and then any firm bond's. Returns null past the last. */
static inline const Injury *problem_chemistry_at(const Problem *problem, int index) {
    return index < problem->injury_count + problem->activates
               ? problem_chemistry(problem, index < problem->injury_count ? index : FIRM_BOND)
               : NULL;
}

/* Returns the newest injury that binds platelets, or NO_INJURY. */
int problem_platelet_injury(const Problem *problem);

/* Returns the solute with this name, or NO_SOLUTE. */
int problem_find_solute(const Problem *problem, const char *name);
/* The same, but it exits with an error that lists the names if there is none. */
int problem_require_solute(const Problem *problem, const char *name);

/* Whether a wall point is part of an injury. The box's top wall over an endothelium never is. */
bool problem_injures(const Problem *problem, const Injury *injury, Vec point);

/* Returns the newest injury that a wall point is part of, or NO_INJURY. */
int problem_injury_at(const Problem *problem, Vec point);

/* Appends an opening, with a copy of its corners. */
void problem_add_opening(Problem *problem, Opening opening, const Vec *corners);

/* Points each opening at its corners in `rim`, measures it, and sets domain.is_open. */
void problem_link_openings(Problem *problem);

/* The domain's pulse for NO_OPENING, and else that opening's. */
static inline Pulse *problem_pulse(Problem *problem, int opening) {
    return opening == NO_OPENING ? &problem->domain.pulse : &problem->openings[opening].pulse;
}

/* Returns how many points the pulses have in all. */
int problem_count_waveforms(Problem *problem);

/* Points each pulse at its part of `waveforms`. */
void problem_link_waveforms(Problem *problem);

/* Makes `waveforms` anew, from copies of the points that the pulses have now. */
void problem_gather_waveforms(Problem *problem);

/* Whether the flow rates follow from pressures: two or more openings have a prescribed pressure. */
bool problem_has_free_flows(const Problem *problem);

/* Indexes the problem's cells, followed by those of the feed. */
static inline Cell *problem_any_cell(const Problem *problem, int index) {
    return index < problem->cell_count ? &problem->cells[index]
                                       : &problem->feed.cells[index - problem->cell_count];
}

/* Removes the vacant slots. */
void problem_drop_vacant(Problem *problem);

/* Returns the index of the cell with this identity, or -1. */
int problem_find_cell(const Problem *problem, int identity);

/* A vessel surrounds the blood; an endothelium lies under it. */
static inline bool wall_is_vessel(const Wall *wall) {
#define SURROUNDS(ID, name, surrounds) surrounds,
    return (const bool[WALL_SHAPES]){WALL_LIST(SURROUNDS)}[wall->shape];
#undef SURROUNDS
}

static inline bool wall_is_endothelium(const Wall *wall) {
    return wall->shape == WALL_FLAT || wall->shape == WALL_BUMPY;
}

/* Whether the blood meets both of the box's own walls. */
static inline bool problem_has_bare_sides(const Problem *problem) {
    return !problem->domain.periodic && !wall_is_vessel(&problem->wall) &&
           !wall_is_endothelium(&problem->wall);
}

/* Exits with an error if there is a wall already: a vessel, an endothelium or obstacles. */
void wall_require_none(const Wall *wall);

bool wall_has_obstacles(const Wall *wall);

static inline bool wall_is_rigid(const Wall *wall) {
    return wall->count > 0 && wall->stiffness == 0;
}

static inline bool wall_has_springs(const Wall *wall) {
    return wall->count > 0 && wall->stiffness > 0;
}

/* Returns how many cells have this motion. */
int problem_cells_with(const Problem *problem, Motion motion);

static inline bool problem_has_rigid(const Problem *problem) {
    return wall_is_rigid(&problem->wall) ||
           problem_cells_with(problem, MOTION_FLEXIBLE) < problem->cell_count;
}

/* Whether the flow may carry cells head on to a wall, at a fork or an obstacle. */
static inline bool problem_has_forks(const Problem *problem) {
    return problem->domain.is_open || wall_has_obstacles(&problem->wall);
}

/* The volume of the box, less what lies behind the immersed wall. */
double problem_blood_volume(const Problem *problem);

/* The blood's length along x: that of the box, or the distance between the two openings of a vessel
 * that runs along the box's middle. It is NaN for any other open vessel. */
double problem_length(const Problem *problem);

/* The radius of a round tube with the vessel's volume. */
double problem_vessel_radius(const Problem *problem);

/* Returns a vessel's section area at the x of each grid cell's centre. The caller frees them. */
double *problem_section_areas(const Problem *problem);

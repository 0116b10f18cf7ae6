/* A scene in memory: the domain, the bodies, and one moment of their motion. All in µm, µs and pg.
 * The fluid's fields stay in the file, since no rank may hold them whole. */
#pragma once

#include <stdbool.h>

#include "rbf/operator.h"
#include "search/nearest.h"

enum {
    FEWEST_GRID_CELLS = 4,
    MOST_GRID_CELLS = 4096, /* along one side */
    MOST_CELLS = 100000,
    MOST_SITES = 250000000, /* data sites of all cells */
    MOST_WALL_POINTS = 100000000,
    MOST_FRAMES = 1000000,
};
#define MOST_GRID_POINTS 2e9

/* The spacing at which site counts are the paper's. */
#define PAPER_SPACING 0.2

typedef struct {
    int n[3];
    double spacing;
    int periodic; /* in y too: there are no walls */
    double density, viscosity;
    double top_speed, bottom_speed, flow_angle;
    double pressure_gradient;
    double pulse_amplitude, pulse_period; /* of a sine on top of it; the amplitude is a share */
} Domain;

typedef enum { KIND_RBC, KIND_PLATELET, KIND_SPHERE, KINDS } CellKind;
typedef enum { LAW_SKALAK, LAW_NEO_HOOKEAN, LAW_RUBBER, LAWS } Law;
extern const char *const KIND_NAMES[KINDS], *const LAW_NAMES[LAWS];

typedef struct {
    int kind, law;
    OperatorKey sites;
    int first_site;
    double radius;       /* of the stress-free shape */
    double volume_ratio; /* the volume to keep, over that of the stress-free shape */
    double shear_modulus, bulk_modulus, bending_modulus, membrane_viscosity;
    double viscosity_ratio; /* inside over outside */
    Vec body_force;
    double pull;   /* the force on each end */
    Vec pull_axis; /* where those ends are on the stress-free shape */
} Cell;

typedef enum { WALL_NONE, WALL_FLAT, WALL_BUMPY, WALL_TUBE, WALL_MESH, WALL_SHAPES } WallShape;
extern const char *const WALL_NAMES[WALL_SHAPES];

/* An immersed wall. With no stiffness it is rigid; else each point is on a damped spring. */
typedef struct {
    int shape, count;
    double stiffness, damping;
    Vec *anchor, *normal; /* the normals point into the blood */
    double *area;
    Vec *offset, *velocity; /* of each point from its anchor, at the last frame */
    Vec *memory;            /* of its earlier offsets, by which a rigid wall bears a lasting load */
} Wall;

typedef struct {
    double time;
    double kinetic_energy, wall_energy, wall_displacement;
    double wall_drag;        /* the shear force of the fluid on the immersed wall, along the flow */
    double *mean_u, *mean_w; /* over x and z, for each grid row */
    double *section_u;       /* in a vessel only: over x, for each y and z */
    Vec *position, *velocity;
} Frame;

/* What the solver carries from step to step, besides the bodies and the fluid. */
typedef struct {
    int age;         /* steps since the membranes' derivatives were refreshed; 0 if they are due */
    int caution;     /* how far the automatic step is cut back */
    double calm_at;  /* when the caution eases */
    double patience; /* how long it lasts */
} Pace;

typedef struct {
    Domain domain;
    int cell_count, site_count;
    Cell *cells;
    Wall wall;
    Frame frame;
    bool in_motion; /* the frame's velocities, the pace and the base are the solver's own */
    Pace pace;
    Vec *base; /* the positions at the last refresh */
    char *history;
} Scene;

static inline Vec domain_size(const Domain *domain) {
    return vec_scale(domain->spacing, vec(domain->n[0], domain->n[1], domain->n[2]));
}

static inline double domain_drive(const Domain *domain, double time) {
    const double pulse = domain->pulse_period > 0 ? sin(2 * M_PI * time / domain->pulse_period) : 0;
    return domain->pressure_gradient * (1 + domain->pulse_amplitude * pulse);
}

/* The period along each axis; 0 where there are walls. */
static inline Vec domain_period(const Domain *domain) {
    const Vec size = domain_size(domain);
    return vec(size.x, domain->periodic ? size.y : 0, size.z);
}

/* The direction in which the walls move. */
static inline Vec domain_wall_direction(const Domain *domain) {
    return vec(cos(domain->flow_angle), 0, sin(domain->flow_angle));
}

/* That of the walls, unless only the pressure drives the flow. */
static inline Vec domain_flow_direction(const Domain *domain) {
    const bool only_pressure =
        domain->top_speed == 0 && domain->bottom_speed == 0 && domain->pressure_gradient != 0;
    return only_pressure ? vec(1, 0, 0) : domain_wall_direction(domain);
}

/* Side 0 is the bottom, and side 1 the top. */
static inline Vec domain_wall_velocity(const Domain *domain, int side) {
    return vec_scale(side ? domain->top_speed : domain->bottom_speed,
                     domain_wall_direction(domain));
}

/* The same place, inside the box. */
Vec domain_fold(const Domain *domain, Vec point);

/* The shortest of a vector's periodic images. */
Vec domain_shortest(const Domain *domain, Vec apart);

/* A point of the box, or its image beyond the nearer face along each axis whose bit is set. */
Vec domain_image(const Domain *domain, Vec point, int axes);

enum { MOST_IMAGES = 125 };

/* The periodic shifts that bring box a within a margin of box b, and how many there are. */
int domain_images_near(const Domain *domain, const Bounds *a, const Bounds *b, double margin,
                       Vec shifts[MOST_IMAGES]);

static inline Vec *scene_positions(const Scene *scene, int cell) {
    return scene->frame.position + scene->cells[cell].first_site;
}

/* The box, less what lies behind the immersed wall. */
double scene_blood_volume(const Scene *scene);

/* That of a round tube with the vessel's volume. */
double scene_vessel_radius(const Scene *scene);

/* The largest of any cell. */
double scene_viscosity_ratio(const Scene *scene);

Frame frame_new(const Scene *scene);
void frame_free(Frame *frame);

/* A vessel surrounds the blood; an endothelium lies under it. */
static inline bool wall_is_vessel(const Wall *wall) {
    return wall->shape == WALL_TUBE || wall->shape == WALL_MESH;
}

/* Makes room for the wall's points. */
void wall_allocate(Wall *wall, int count);

/* Makes room for the solver's own state. */
void scene_set_in_motion(Scene *scene);

/* Adds cells at rest. The positions are theirs in turn. */
void scene_add_cells(Scene *scene, const Cell *cells, int count, const Vec *positions);

/* Returns how many there were. */
int scene_remove_cells(Scene *scene, CellKind kind);

void scene_add_history(Scene *scene, const char *line);
void scene_free(Scene *scene);

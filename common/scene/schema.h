/* The variables of a scene file. rbfib-files(5) describes them. */
#pragma once

#include <stddef.h>

#include "files/dataset.h"
#include "scene/scene.h"

enum { SCENE_FORMAT_VERSION = 1 };

/* A number in a struct, its variable, and its range. A table ends with one that has no name. */
typedef struct {
    Variable variable;
    size_t offset;
    double least, most;
} Parameter;

extern const Parameter DOMAIN_PARAMETERS[], CELL_PARAMETERS[], WALL_PARAMETERS[],
    FRAME_PARAMETERS[], PACE_PARAMETERS[];

double schema_get(const Parameter *parameter, const void *owner);

/* Refuses a value out of range. `where` starts the message. */
void schema_set(const Parameter *parameter, void *owner, double value, const char *where);

/* Refuses a domain, cell or wall that no file may hold. */
void schema_check(const Parameter *table, const void *owner, const char *where);
void schema_check_grid(const double cells[3]);

/* Identifies the scene by its parameters and its last frame. */
uint64_t schema_hash(const Scene *scene);

enum { FIELD_U, FIELD_V, FIELD_W, FIELD_P, FIELDS };

extern const Variable CENTRE_COORDINATE[3], FACE_COORDINATE[3], SITE_CELL;
extern const Variable WALL_ANCHOR, WALL_NORMAL, WALL_AREA, WALL_OFFSET, WALL_VELOCITY, WALL_MEMORY;
extern const Variable MEAN_U, MEAN_W, SECTION_U, POSITION, VELOCITY;
extern const Variable FIELD_TIME, FIELD[FIELDS];
extern const Variable RESUME_TIME, RESUME_IN_MOTION, RESUME_BASE, RESUME_VELOCITY, RESUME_PRESSURE;

/* The rows of RESUME_PRESSURE are the grid's, and then the pseudo-pressure beside each wall. */
static inline int schema_pressure_rows(const Domain *domain) {
    return domain->n[1] + 2;
}

/* The box of fluid and its driving, for a new scene or as a change to an existing one. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

/* GRID_OPTIONS has --size and --spacing; DOMAIN_OPTIONS has the others. */
extern const Option GRID_OPTIONS[], DOMAIN_OPTIONS[];

Scene domain_scene(const Args *args);

/* Rejects a spacing that does not divide the sides. */
void domain_set_grid(Domain *domain, Vec size, double spacing);

/* Keeps the fluid's velocity, unless --start is given. */
void domain_change(Reader *source, const Args *args);

/* Sets the fluid to rest. */
void domain_set_fluid_at_rest(Reader *source);
/* Rejects an immersed wall in a box that is or has been sheared. */
void domain_check_images(const Problem *problem);

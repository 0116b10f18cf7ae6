/* The short-range repulsion that keeps cells from touching each other or a wall.
 *
 * Within a grid spacing of each other, two surfaces feel nearly the same fluid. They then cannot
 * slide or part, and one draws the other out into a flap that ends the run. So a pressure starts at
 * two spacings; and since a force on the fluid loses its hold as the gap closes, the surfaces also
 * slip back through the fluid below a spacing and a quarter. */
#pragma once

#include "gaps/gap.h"
#include "guards/ghost_sites.h"

typedef struct {
    Boundaries boundaries;
    double range, pressure;
    GhostSites ghosts;
    Vec *force, *slip; /* for each own site */
    int *touching;     /* the sites with a force */
    int touching_count;
} Contact;

Contact contact_new(const Cells *cells);
void contact_free(Contact *contact);

/* From the base and its measures. All ranks call it together. */
void contact_find(Contact *contact, const Cells *cells);

/* Once for each time that the base is renewed. A platelet slips as a whole: a dent in it would
 * spring back through the fluid, and drive it on into the other surface. */
void contact_slip(const Contact *contact, Cells *cells);

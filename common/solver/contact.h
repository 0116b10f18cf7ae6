/* The short-range repulsion that keeps cells from touching each other or a wall.
 *
 * It is a pressure that starts at a gap of one grid spacing. Closer than half of that, the two
 * surfaces feel nearly the same fluid, so no force on the fluid can part them; there the surfaces
 * also slip back through it. */
#pragma once

#include "membrane/gap.h"
#include "solver/visitors.h"

typedef struct {
    Confines confines;
    double range, pressure;
    Visitors visitors;
    Vec *force, *slip; /* for each own site */
    int *touching;     /* the sites with a force */
    int touching_count;
} Contact;

Contact contact_new(const Cells *cells);
void contact_free(Contact *contact);

/* From the base and its measures. All ranks call it together. */
void contact_find(Contact *contact, const Cells *cells);

/* Once for each time that the base is renewed. */
void contact_slip(const Contact *contact, Cells *cells);

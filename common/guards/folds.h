/* The places where a cell comes near to itself, from the outside or through its interior. */
#pragma once

#include "membrane/cells.h"

typedef void FoldVisitor(void *context, int site, int other);

/* Visits, both ways, the pairs of a member's sites that may be within the radius at the refresh,
 * face opposite ways, and are not just the two sides of one bend. */
void folds_visit(const Cells *cells, const Member *member, double radius, FoldVisitor *visit,
                 void *context);

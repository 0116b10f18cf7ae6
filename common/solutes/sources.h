/* The grid cells on which the sources at points and walls act. */
#pragma once

#include "solutes/phases.h"

/* `weight` is a ball's share of the grid cell; or the area of wall in it; or, for a wall of a given
 * concentration, its conductance to the grid cell over that of a whole face of plasma. */
typedef struct {
    ptrdiff_t index;
    double weight;
    Phase phase;
} SourceNode;

typedef struct {
    SourceNode *all;
    int64_t count, capacity;
} SourceNodes;

typedef struct {
    SourceNodes *of; /* each of the problem's sources */
    /* For each solute: the area through which plasma and tissue exchange it, or null for the whole
     * wall. Where a source holds the wall, each side meets that source instead. */
    real **open_area;
} Sources;

/* Finds the local grid cells of each of the problem's sources. Where two on a wall overlap, the
 * newer counts. */
Sources sources_new(const Phases *phases);
void sources_free(const Phases *phases, Sources *sources);

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_SOURCE_NODE(nodes, node)                                                              \
    for (const SourceNode *node = (nodes)->all; node < (nodes)->all + (nodes)->count; node++)
// NOLINTEND(bugprone-macro-parentheses)

/* The concentration that enters at an opening, in plasma or in a cell. */
double sources_inlet(const Problem *problem, int solute, int opening, Phase phase);

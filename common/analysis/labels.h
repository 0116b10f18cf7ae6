/* The cells' labels, numbered from 0 in the order of their first use. */
#pragma once

#include "analysis/trajectory.h"

enum { NO_LABEL = -1 };

typedef struct {
    int count;
    const char **names; /* the problem owns the strings */
    int *of_cell;
} Labels;

/* Numbers the labels of the present frame's cells. A label keeps its number throughout a run. */
Labels labels_new(const Trajectory *trajectory);
void labels_free(Labels *labels);

/* The cells' labels, numbered from 0 in the order of their first use. */
#pragma once

#include "analysis/trajectory.h"

enum { NO_LABEL = -1 };

typedef struct {
    int count;
    const char **names; /* they point into the problem */
    int *of_cell;
} Labels;

/* For the present frame. The numbers are the same in all of its run. */
Labels labels_new(const Trajectory *trajectory);
void labels_free(Labels *labels);

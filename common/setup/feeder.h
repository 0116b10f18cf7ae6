/* Blood for an inlet, which has first flowed along a periodic tube with the inlet's section. */
#pragma once

#include "cli/options.h"
#include "scene/problem.h"

/* Of the flow that enters: the red cells' share, and the platelets in each volume. */
typedef struct {
    double hematocrit, platelets;
} Mixture;

/* Packs that tube, runs it at this flow rate, and makes it the opening's feed. It reads --develop,
 * --label, --seed, --operators and the material of the red cells. */
void feeder_develop(Problem *problem, int number, const Args *args, Mixture mixture, double inflow);

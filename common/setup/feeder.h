/* Develops blood for an inlet, by running it along a periodic tube with the inlet's
 * cross-section. */
#pragma once

#include "cli/options.h"
#include "scene/problem.h"

/* The blood that enters: the red cells' fraction of the flow, and the platelets per unit volume. */
typedef struct {
    double hematocrit, platelets;
} Mixture;

/* Packs the tube, runs it at the flow rate `inflow`, and makes its cells the feed of opening
 * `number`. Reads --develop, --label, --seed, --operators and the red cells' material options. */
void feeder_develop(Problem *problem, int number, const Args *args, Mixture mixture, double inflow);

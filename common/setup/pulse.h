/* The options that make a box's driving, or an opening's, pulsate. */
#pragma once

#include "cli/options.h"

/* Two rows of an option table. They must follow the two driving options that "either" refers to. */
// clang-format off
#define PULSE_OPTIONS                                                                              \
    {"--pulse-period", OPTION_QUANTITY, "T",                                                       \
     "make either pulsate as a sine with this period; 0 is steady", DIM_TIME, SIGN_NOT_NEGATIVE,   \
     .usual = "steady", .example = "1s"},                                                          \
    {"--pulse-amplitude", OPTION_QUANTITY, "N", "the swing of that sine, over the mean",           \
     DIM_NUMBER, SIGN_NOT_NEGATIVE, .fallback = "0.5"}
// clang-format on

/* A value that no option names is kept. The amplitude is 0 if the period is 0. */
void pulse_read(const Args *args, double *period, double *amplitude);

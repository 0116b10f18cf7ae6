/* cell-gen solute: adds a solute, or changes one. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option SOLUTE_OPTIONS[];

/* The solute's name is the arguments' subject. */
void solute_set(Scene *scene, const Args *args);

/* An option that takes a concentration, or for oxygen a tension. */
#define CONCENTRATION_OPTION(name, help, ...)                                                      \
    {                                                                                              \
        name, OPTION_QUANTITY, "C", help, DIM_MOLARITY, SIGN_NOT_NEGATIVE,                         \
            .or_dimension = DIM_STRESS, .limit = "100M", __VA_ARGS__                               \
    }

/* The value of such an option in a phase, or `otherwise` if it is not given. */
double solute_concentration(const Solute *solute, Phase phase, const Args *args, const char *name,
                            double otherwise);

/* What every program does around its command. */
#pragma once

#include "cli/options.h"

#define RBFIB_VERSION "1.0.0"

int tool_main(const Tool *tool, int argc, char **argv);

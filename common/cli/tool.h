/* The main function of every tool: start-up, options, --help and --version, and the command. */
#pragma once

#include "cli/options.h"

#define RBFIB_VERSION "1.1.0"

int tool_main(const Tool *tool, int argc, char **argv);

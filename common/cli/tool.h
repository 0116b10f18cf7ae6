/* The main function of every tool: start-up, options, --help and --version, and the command. */
#pragma once

#include "cli/options.h"

int tool_main(const Tool *tool, int argc, char **argv);

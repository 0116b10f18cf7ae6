/* A tool's option tables, written out for people and for the shell. */
#pragma once

#include "cli/options.h"

/* The command may be null, for the tool as a whole. */
void help_print(const Tool *tool, const Command *command);

/* The option list of the man page, in roff. */
void help_print_manual(const Tool *tool);

void help_print_completion(const Tool *tool);

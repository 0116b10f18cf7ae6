/* Prints a tool's option tables as --help, as the manual's list, and as bash completion. */
#pragma once

#include "cli/options.h"

/* `command` is null for the help of the whole tool. */
void help_print(const Tool *tool, const Command *command);

/* The option list of the man page, in roff. */
void help_print_manual(const Tool *tool);

void help_print_completion(const Tool *tool);

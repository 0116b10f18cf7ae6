/* Reading the problem from a scene file. Every rank reads all of it. */
#pragma once

#include "scene/table.h"

/* After a failure, the partly read problem can still be freed. */
void problem_file_read(const Dataset *file, Problem *problem);

/* Exits with an error unless the dimension has this length. */
void problem_file_expect(const Dataset *file, const char *dimension, int64_t length);

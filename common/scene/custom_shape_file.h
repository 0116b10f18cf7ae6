/* The cells' stress-free forms in a scene file. Cells that have the same one share its points. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/table.h"

/* Sets the counts of forms and of their sites. */
void form_file_count(const Problem *problem, Counts *counts);

/* For one rank to call. */
void form_file_write(ParallelFile *file, const Problem *problem);

/* It follows the reading of the cells. */
void form_file_read(const Dataset *file, Problem *problem);

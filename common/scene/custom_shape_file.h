/* The cells' stress-free forms in a scene file. Cells that have the same one share its points. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/table.h"

/* Sets the counts of forms and of their sites. */
void custom_shape_file_count(const Problem *problem, Counts *counts);

/* For one rank to call. */
void custom_shape_file_write(ParallelFile *file, const Problem *problem);

/* It follows the reading of the cells. */
void custom_shape_file_read(const Dataset *file, Problem *problem);

/* The cells' custom stress-free shapes in a scene file. Each distinct shape is stored once. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/table.h"

/* Sets the counts of PLACE_SHAPE and PLACE_SHAPE_SITE. */
void custom_shape_file_count(const Problem *problem, Counts *counts);

/* Call on one rank only. */
void custom_shape_file_write(ParallelFile *file, const Problem *problem);

/* Call after reading the cells and the feed. */
void custom_shape_file_read(const Dataset *file, Problem *problem);

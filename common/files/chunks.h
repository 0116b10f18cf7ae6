/* The cache of a compressed netCDF file, which is inflated a chunk at a time. */
#pragma once

/* Variables are read in order of their first index, and each of its values in many small parts. So
 * gives each variable a cache for all of the chunks that share one such value, if memory allows. */
void chunks_fit_caches(int file);

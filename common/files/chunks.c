#include "files/chunks.h"

#include <math.h>
#include <netcdf.h>
#include <unistd.h>

#include "files/dataset.h"

/* The most that one variable takes of the machine's memory. A report reads four fields at once. */
static const double MOST_SHARE = 1.0 / 8;

/* The cache is a hash table, in which a chunk evicts any other of its slot. */
enum { SLOTS_PER_CHUNK = 100 };

/* A variable that cannot be asked about keeps its cache; reading it reports the fault. */
static void fit_cache(int file, int variable) {
    int rank = 0, storage = NC_CONTIGUOUS, dimensions[MOST_RANK];
    nc_type type = NC_NAT;
    size_t chunk[MOST_RANK], item = 0, present = 0;
    if (nc_inq_var(file, variable, NULL, &type, &rank, NULL, NULL) || rank > MOST_RANK ||
        nc_inq_var_chunking(file, variable, &storage, chunk) || storage != NC_CHUNKED ||
        nc_inq_vardimid(file, variable, dimensions) || nc_inq_type(file, type, NULL, &item) ||
        nc_get_var_chunk_cache(file, variable, &present, NULL, NULL))
        return;
    double chunk_bytes = (double)item, chunks = 1;
    for (int d = 0; d < rank; d++) {
        size_t length = 0;
        nc_inq_dimlen(file, dimensions[d], &length);
        chunk_bytes *= (double)chunk[d];
        chunks *= d > 0 ? ceil((double)length / (double)chunk[d]) : 1;
    }
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                 bytes = fmin(chunks * chunk_bytes, MOST_SHARE * memory);
    if (bytes > (double)present)
        nc_set_var_chunk_cache(file, variable, (size_t)bytes,
                               (size_t)fmin(SLOTS_PER_CHUNK * chunks, 1e6) + 1, 0);
}

void chunks_fit_caches(int file) {
    int count = 0;
    nc_inq_nvars(file, &count);
    for (int variable = 0; variable < count; variable++)
        fit_cache(file, variable);
}

#include "base/blas.h"

#include <cblas.h>
#include <lapacke.h>
#include <sched.h>
#include <stdbool.h>

#include "base/memory.h"

static const double BUFFER_BYTES = 136e6;

enum { MOST_PROCESSORS = 8192 };

static cpu_set_t allowed[MOST_PROCESSORS / CPU_SETSIZE];
static bool pinned;

/* On loading, OpenBLAS starts a thread for each processor that it may use. That is before main, too
 * early to change the environment. So the process is pinned to one until blas_start. */
static void pin_to_one_processor(void) {
    cpu_set_t one[LENGTH(allowed)] = {0};
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, allowed) != 0)
        return;
    CPU_SET_S((size_t)here, sizeof one, one);
    pinned = sched_setaffinity(0, sizeof one, one) == 0;
}

__attribute__((used, section(".preinit_array"))) static void (*const BEFORE_LIBRARIES)(void) =
    pin_to_one_processor;

static void restore_affinity(void) {
    if (pinned)
        sched_setaffinity(0, sizeof allowed, allowed);
    pinned = false;
}

void blas_start(void) {
    restore_affinity();
    openblas_set_num_threads(1);
}

/* A 1 x 1 factorisation makes OpenBLAS allocate its buffer, which it then keeps. */
void blas_prepare(void) {
    static bool prepared;
    if (prepared)
        return;
    blas_start();
    memory_require_address_space(BUFFER_BYTES, "OpenBLAS");
    LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', 1, &(double){1}, 1);
    prepared = true;
}

#include "rbf/opfile.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "rbf/sites.h"

static const Variable DEGREE = {"degree", NC_INT, {0}, NULL, "degree of the spherical harmonics"};
static const Variable SITES[2] = {
    {"data_site_position", NC_DOUBLE, {"data_site", "axis"}, "1", "data site on the unit sphere"},
    {"sample_site_position",
     NC_DOUBLE,
     {"sample_site", "axis"},
     "1",
     "sample site on the unit sphere"}};

/* In the order of OperatorForm, so each form has the first few. Format 1 has no stencils. */
enum {
    EDGE_STENCIL,
    EDGE_WEIGHT,
    QUADRATURE,
    SLOT_SITE,
    STENCIL,
    REDUCE,
    EXPAND,
    LOCAL_STENCIL,
    LOCAL,
    DENSE,
    ARRAYS
};

static const Variable VARIABLES[ARRAYS] = {
    {"edge_stencil",
     NC_INT,
     {"edge", "edge_site"},
     NULL,
     "data sites that an edge's midpoint reads"},
    {"edge_weight", NC_DOUBLE, {"edge", "edge_site", "derivative"}, "1", "local operators there"},
    {"quadrature_weight", NC_DOUBLE, {"sample_site"}, "1", "quadrature weight on the unit sphere"},
    {"slot_site", NC_INT, {"block", "slot"}, NULL, "site of a slot, or -1 for none"},
    {"stencil", NC_INT, {"patch", "stencil_site"}, NULL, "data sites that a patch reads"},
    {"reduce",
     NC_FLOAT,
     {"patch", "rank_tile", "stencil_site", "tile_row"},
     "1",
     "first factor of the compressed operators"},
    {"expand",
     NC_FLOAT,
     {"block", "block_tile", "rank", "tile_row"},
     "1",
     "second factor of the compressed operators"},
    {"local_stencil", NC_INT, {"block", "local_site"}, NULL, "data sites that a block reads"},
    {"local", NC_FLOAT, {"block", "block_tile", "local_site", "tile_row"}, "1", "local operators"},
    {"dense", NC_DOUBLE, {"block", "term", "slot", "data_site"}, "1", "dense operators"},
};

typedef struct {
    void *values;
    int64_t count;
} Array;

static Array array_of(const Operator *op, int which) {
    const int64_t patches = op->layout.patches, blocks = op->layout.blocks,
                  rows = operator_rows(op),
                  stencil_sites = (int64_t)op->stencils.count * STENCIL_WIDTH;
    const Compressed *compressed = &op->compressed;
    const Array arrays[ARRAYS] = {
        {op->stencils.site, stencil_sites},
        {op->stencils.weight, stencil_sites * STENCIL_TERMS},
        {op->quadrature, op->key.sample},
        {op->layout.site, blocks * BLOCK},
        {compressed->stencil, patches * compressed->width},
        {compressed->reduce, patches * compressed->rank * compressed->width},
        {compressed->expand, rows * compressed->rank},
        {op->local.stencil, blocks * op->local.width},
        {op->local.weights, rows * op->local.width},
        {op->dense, rows * op->key.data}};
    return arrays[which];
}

typedef struct {
    const char *name;
    int length;
} Dimension;

enum { STENCIL_DIMENSIONS = 3, COMMON_DIMENSIONS = 5, DIMENSIONS = 16 };

static int arrays_of(OperatorForm form) {
    return form == OPERATOR_STENCILS ? QUADRATURE : form == OPERATOR_COMPRESSED ? DENSE : ARRAYS;
}

static Dimension dimension_of(const Operator *op, int which) {
    const Dimension dimensions[DIMENSIONS] = {{"edge", op->stencils.count},
                                              {"edge_site", STENCIL_WIDTH},
                                              {"derivative", STENCIL_TERMS},
                                              {"axis", 3},
                                              {"data_site", op->key.data},
                                              {"sample_site", op->key.sample},
                                              {"patch", op->layout.patches},
                                              {"block", op->layout.blocks},
                                              {"slot", BLOCK},
                                              {"term", JET_TERMS},
                                              {"block_tile", BLOCK_ROWS / TILE_ROWS},
                                              {"tile_row", TILE_ROWS},
                                              {"stencil_site", op->compressed.width},
                                              {"rank", op->compressed.rank},
                                              {"rank_tile", op->compressed.rank / TILE_ROWS},
                                              {"local_site", op->local.width}};
    return dimensions[which];
}

typedef struct {
    char name[64], value[32];
} Checksum;

static Checksum checksum_of(const Operator *op, int which) {
    const Array array = array_of(op, which);
    const size_t size = VARIABLES[which].type == NC_DOUBLE ? 8 : 4;
    Checksum sum;
    snprintf(sum.name, sizeof sum.name, "%s_checksum", VARIABLES[which].name);
    snprintf(sum.value, sizeof sum.value, "%016" PRIx64,
             random_hash(which < QUADRATURE ? 0 : (uint64_t)op->key.degree, array.values,
                         (size_t)array.count * size));
    return sum;
}

void opfile_write(const Operator *op, const char *path, const char *name) {
    const bool has_compressed = op->quadrature;
    const int arrays = arrays_of(op->dense        ? OPERATOR_DENSE
                                 : has_compressed ? OPERATOR_COMPRESSED
                                                  : OPERATOR_STENCILS);
    Dataset file = dataset_create(path, name, "operators", OPERATOR_FORMAT_VERSION,
                                  operator_bytes(op->key, op->dense) > 3.5e9);
    char *history = text_format("rbf-precompute --data %d --sample %d --degree %d%s", op->key.data,
                                op->key.sample, op->key.degree, op->dense ? " --dense" : "");
    dataset_set_text(&file, NULL, "title", "RBF operators and quadrature weights on the sphere");
    if (has_compressed)
        dataset_set_text(&file, NULL, "history", history);
    free(history);
    for (int e = 0; e < (has_compressed ? DIMENSIONS : COMMON_DIMENSIONS); e++)
        dataset_define_dimension(&file, dimension_of(op, e).name, dimension_of(op, e).length);
    dataset_define(&file, &DEGREE);
    for (int s = 0; s < 1 + has_compressed; s++)
        dataset_define(&file, &SITES[s]);
    for (int a = 0; a < arrays; a++) {
        const Checksum sum = checksum_of(op, a);
        dataset_set_text(&file, NULL, sum.name, sum.value);
        dataset_define(&file, &VARIABLES[a]);
    }
    dataset_end_definitions(&file);

    dataset_write_ints(&file, &DEGREE, WHOLE, &op->key.degree);
    for (int s = 0; s < 1 + has_compressed; s++) {
        Vec *sites = sites_spiral(s ? op->key.sample : op->key.data);
        dataset_write(&file, &SITES[s], WHOLE, (double *)sites);
        free(sites);
    }
    for (int a = 0; a < arrays; a++) {
        if (VARIABLES[a].type == NC_DOUBLE)
            dataset_write(&file, &VARIABLES[a], WHOLE, array_of(op, a).values);
        else if (VARIABLES[a].type == NC_FLOAT)
            dataset_write_floats(&file, &VARIABLES[a], WHOLE, array_of(op, a).values);
        else
            dataset_write_ints(&file, &VARIABLES[a], WHOLE, array_of(op, a).values);
    }
    dataset_close(&file);
}

OperatorKey opfile_open(Dataset *file, const char *path, const char *name, OperatorForm *form) {
    dataset_open(file, path, name, "operators", OPERATOR_FORMAT_VERSION);
    OperatorKey key = {dataset_length(file, "data_site", MOST_DATA_SITES)};
    *form = file->version > 1 && !dataset_has(file, &SITES[1]) ? OPERATOR_STENCILS
            : dataset_has(file, &VARIABLES[DENSE])             ? OPERATOR_DENSE
                                                               : OPERATOR_COMPRESSED;
    key.sample = *form == OPERATOR_STENCILS
                     ? key.data
                     : dataset_length(file, "sample_site", MOST_SAMPLE_SITES);
    dataset_read_ints(file, &DEGREE, WHOLE, &key.degree);
    operator_check_key(key);
    return key;
}

static void check_indices(const Dataset *file, const Operator *op, int which) {
    const Array array = array_of(op, which);
    const int *index = array.values;
    for (int64_t i = 0; i < array.count; i++) {
        const bool slot = which == SLOT_SITE;
        const int sites =
            slot && i / BLOCK < op->layout.sample_blocks ? op->key.sample : op->key.data;
        REQUIRE(index[i] >= (slot ? NO_SITE : 0) && index[i] < sites,
                "'%s': %s holds the index %d, of %d sites", file->name, VARIABLES[which].name,
                index[i], sites);
    }
}

void opfile_read(const Dataset *file, OperatorKey key, OperatorForm form, Operator *op) {
    const bool has_stencils = file->version > 1, has_compressed = form != OPERATOR_STENCILS;
    *op = (Operator){key, .stencils = (has_stencils ? stencils_new : stencils_build)(key.data)};
    if (has_compressed) {
        memory_require(operator_bytes(key, form == OPERATOR_DENSE), "loading these operators");
        op->layout = layout_new(key.data, key.sample);
        op->compressed.width = dataset_length(file, "stencil_site", key.data);
        op->compressed.rank = dataset_length(file, "rank", 32 * TILE_ROWS) / TILE_ROWS * TILE_ROWS;
        op->local.width = dataset_length(file, "local_site", key.data);
    }
    for (int e = has_stencils ? 0 : STENCIL_DIMENSIONS;
         e < (has_compressed ? DIMENSIONS : COMMON_DIMENSIONS); e++) {
        const Dimension dimension = dimension_of(op, e);
        REQUIRE(dimension.length > 0 &&
                    dataset_length(file, dimension.name, INT32_MAX) == dimension.length,
                "'%s': the dimension %s has the wrong length", file->name, dimension.name);
    }
    if (has_compressed)
        operator_allocate(op, form == OPERATOR_DENSE);

    for (int a = has_stencils ? 0 : QUADRATURE; a < arrays_of(form); a++) {
        if (VARIABLES[a].type == NC_DOUBLE)
            dataset_read(file, &VARIABLES[a], WHOLE, array_of(op, a).values);
        else if (VARIABLES[a].type == NC_FLOAT)
            dataset_read_floats(file, &VARIABLES[a], WHOLE, array_of(op, a).values);
        else
            dataset_read_ints(file, &VARIABLES[a], WHOLE, array_of(op, a).values);
        const Checksum sum = checksum_of(op, a);
        char *stored = dataset_text(file, sum.name);
        const bool intact = stored && text_equal(stored, sum.value);
        free(stored);
        REQUIRE(intact, "'%s' is damaged: %s fails its checksum", file->name, VARIABLES[a].name);
        if (VARIABLES[a].type == NC_INT)
            check_indices(file, op, a);
    }
}

#include "files/dataset.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/version.h"
#include "files/cf.h"
#include "files/chunks.h"
#include "files/classic.h"

static void check(const Dataset *file, int status, const char *subject) {
    if (status == NC_NOERR)
        return;
    if (file->writing)
        fail(EXIT_SYSTEM, "cannot write '%s': %s", file->name, nc_strerror(status));
    fail(EXIT_INPUT, "'%s' is damaged at %s: %s", file->name, subject, nc_strerror(status));
}

static char *attribute_text(const Dataset *file, int variable, const char *name) {
    nc_type type = NC_NAT;
    size_t length = 0;
    if (nc_inq_att(file->id, variable, name, &type, &length) != NC_NOERR)
        return NULL;
    if (type == NC_STRING && length == 1) {
        char *stored = NULL;
        check(file, nc_get_att_string(file->id, variable, name, &stored), name);
        char *text = text_format("%s", stored ? stored : "");
        nc_free_string(1, &stored);
        return text;
    }
    if (type != NC_CHAR)
        return NULL;
    char *text = NEW(char, (int64_t)length + 1);
    check(file, nc_get_att_text(file->id, variable, name, text), name);
    return text;
}

char *dataset_text(const Dataset *file, const char *name) {
    return attribute_text(file, NC_GLOBAL, name);
}

/* Copies the attribute into `text`, so that a later failure leaves nothing to free. */
static void short_attribute(const Dataset *file, int variable, const char *name, char text[64]) {
    char *whole = attribute_text(file, variable, name);
    snprintf(text, 64, "%s", whole ? whole : "");
    free(whole);
}

static void check_raw_file(const char *path, const char *name, const char *kind) {
    FILE *bytes = fopen(path, "re");
    REQUIRE(bytes, "cannot open '%s': %s", name, strerror(errno));
    char magic[4] = {0};
    const size_t got = fread(magic, 1, sizeof magic, bytes);
    const ClassicVerdict verdict = classic_check(bytes);
    fclose(bytes);
    REQUIRE(got > 0, "'%s' is empty; expected a netCDF %s file", name, kind);
    REQUIRE(verdict != CLASSIC_CUT, "'%s' is cut off: it is shorter than its header says", name);
    REQUIRE(verdict != CLASSIC_DAMAGED, "'%s' has a damaged netCDF header", name);
    REQUIRE(verdict == CLASSIC_WHOLE || memcmp(magic, "\x89HDF", 4) == 0,
            "'%s' is not a netCDF %s file", name, kind);
}

void dataset_open(Dataset *file, const char *path, const char *name, const char *kind,
                  int version) {
    check_raw_file(path, name, kind);
    *file = (Dataset){.name = name};
    /* The default buffer is a file system block, which on a cluster spans many ranks' data. */
    size_t buffer_size = 1 << 13;
    const int status = nc__open(path, NC_NOWRITE, &buffer_size, &file->id);
    REQUIRE(status == NC_NOERR, "'%s' is cut off or damaged: %s", name, nc_strerror(status));
    char found[64];
    short_attribute(file, NC_GLOBAL, "rbfib_kind", found);
    REQUIRE(*found, "'%s' is netCDF, but no %s file: it has no rbfib_kind attribute", name, kind);
    REQUIRE(text_equal(found, kind), "'%s' is of the kind '%s', not '%s'", name, found, kind);
    size_t length = 0;
    int stored = 0;
    REQUIRE(nc_inq_attlen(file->id, NC_GLOBAL, "format_version", &length) == NC_NOERR &&
                length == 1 && nc_get_att_int(file->id, NC_GLOBAL, "format_version", &stored) == 0,
            "'%s' has no format_version number", name);
    REQUIRE(stored >= 1, "'%s' has format version %d, which no release has written", name, stored);
    REQUIRE(stored <= version,
            "'%s' has format version %d, from a newer release; this one reads up to version %d",
            name, stored, version);
    file->version = stored;
    chunks_fit_caches(file->id);
}

Dataset dataset_create(const char *path, const char *name, const char *kind, int version,
                       bool large) {
    Dataset file = {.name = name, .writing = true};
    check(&file, nc_create(path, large ? NC_64BIT_DATA : NC_64BIT_OFFSET, &file.id), "");
    check(&file, nc_set_fill(file.id, NC_NOFILL, NULL), "");
    dataset_set_text(&file, NULL, "rbfib_kind", kind);
    dataset_set_integer(&file, "format_version", version);
    dataset_set_text(&file, NULL, "rbfib_version", RBFIB_VERSION);
    dataset_set_text(&file, NULL, "rbfib_commit", VERSION_COMMIT);
    return file;
}

void dataset_end_definitions(const Dataset *file) {
    check(file, nc__enddef(file->id, DATASET_SPARE_BYTES, 4, 0, 4), "");
}

void dataset_amend(const char *path, const char *name, const char *attribute, const char *text) {
    Dataset file = {.name = name, .writing = true};
    check(&file, nc_open(path, NC_WRITE, &file.id), "");
    check(&file, nc_redef(file.id), "");
    dataset_set_text(&file, NULL, attribute, text);
    check(&file, nc_enddef(file.id), "");
    dataset_close(&file);
}

void dataset_close(Dataset *file) {
    if (file->writing)
        check(file, nc_sync(file->id), "");
    check(file, nc_close(file->id), "its end");
    file->id = 0;
}

void dataset_drop(Dataset *file) {
    if (file->id > 0)
        nc_abort(file->id);
    file->id = 0;
}

void dataset_define_dimension(const Dataset *file, const char *name, int64_t length) {
    int id = 0;
    check(file, nc_def_dim(file->id, name, (size_t)length, &id), name);
}

static int rank_of(const Variable *variable) {
    int rank = 0;
    while (rank < MOST_RANK && variable->dimensions[rank])
        rank++;
    return rank;
}

static int id_of(const Dataset *file, const Variable *variable) {
    int id = 0;
    REQUIRE(nc_inq_varid(file->id, variable->name, &id) == NC_NOERR, "'%s' lacks the variable %s",
            file->name, variable->name);
    return id;
}

void dataset_set_text(const Dataset *file, const Variable *variable, const char *name,
                      const char *text) {
    const int id = variable ? id_of(file, variable) : NC_GLOBAL;
    check(file, nc_put_att_text(file->id, id, name, strlen(text), text), name);
}

void dataset_set_integer(const Dataset *file, const char *name, int value) {
    check(file, nc_put_att_int(file->id, NC_GLOBAL, name, NC_INT, 1, &value), name);
}

void dataset_define(const Dataset *file, const Variable *variable) {
    int dimensions[MOST_RANK], id = 0;
    const int rank = rank_of(variable);
    for (int d = 0; d < rank; d++)
        check(file, nc_inq_dimid(file->id, variable->dimensions[d], &dimensions[d]), "");
    check(file, nc_def_var(file->id, variable->name, variable->type, rank, dimensions, &id), "");
    dataset_set_text(file, variable, "long_name", variable->long_name);
    if (variable->type == NC_CHAR)
        dataset_set_text(file, variable, "_Encoding", "utf-8");
    dataset_set_text(file, variable, "units", variable->units ? variable->units : "1");
    if (variable->meanings) {
        int count = 1;
        for (const char *c = variable->meanings; *c; c++)
            count += *c == ' ';
        int *codes = NEW(int, count);
        for (int i = 0; i < count; i++)
            codes[i] = variable->is_set ? 1 << i : i;
        check(file,
              nc_put_att_int(file->id, id, variable->is_set ? "flag_masks" : "flag_values", NC_INT,
                             (size_t)count, codes),
              "");
        free(codes);
        dataset_set_text(file, variable, "flag_meanings", variable->meanings);
    }
}

int dataset_length(const Dataset *file, const char *name, int most) {
    int id = 0;
    size_t length = 0;
    if (nc_inq_dimid(file->id, name, &id) != NC_NOERR)
        return 0;
    check(file, nc_inq_dimlen(file->id, id, &length), name);
    REQUIRE(length <= (size_t)most, "'%s' has a dimension %s of %zu; the limit is %d", file->name,
            name, length, most);
    return (int)length;
}

bool dataset_has(const Dataset *file, const Variable *variable) {
    int id = 0;
    return nc_inq_varid(file->id, variable->name, &id) == NC_NOERR;
}

/* A Slab as the netCDF library takes it. */
typedef struct {
    int id;
    size_t start[MOST_RANK], count[MOST_RANK], total;
} Access;

static Access locate(const Dataset *file, const Variable *variable, Slab slab) {
    Access access = {.id = id_of(file, variable), .total = 1};
    int rank = 0, dimensions[MOST_RANK];
    check(file, nc_inq_varndims(file->id, access.id, &rank), variable->name);
    REQUIRE(rank == rank_of(variable), "'%s': %s has %d dimensions, not %d", file->name,
            variable->name, rank, rank_of(variable));
    check(file, nc_inq_vardimid(file->id, access.id, dimensions), variable->name);
    for (int d = 0; d < rank; d++) {
        char name[NC_MAX_NAME + 1];
        size_t length = 0;
        check(file, nc_inq_dim(file->id, dimensions[d], name, &length), variable->name);
        REQUIRE(text_equal(name, variable->dimensions[d]),
                "'%s': %s has the dimension %s where %s belongs", file->name, variable->name, name,
                variable->dimensions[d]);
        access.start[d] = (size_t)slab.start[d];
        access.count[d] = slab.count[d] ? (size_t)slab.count[d] : length - access.start[d];
        access.total *= access.count[d];
    }
    if (!file->writing && variable->units) {
        char units[64];
        short_attribute(file, access.id, "units", units);
        REQUIRE(text_equal(units, variable->units), "'%s': %s has the units '%s', not '%s'",
                file->name, variable->name, units, variable->units);
    }
    return access;
}

static void check_finite(const Dataset *file, const Variable *variable, bool finite) {
    REQUIRE(finite, "'%s': %s holds a value that is missing or not finite", file->name,
            variable->name);
}

static _Noreturn void reject_missing(const Dataset *file, const Variable *variable,
                                     const Access *at, size_t index) {
    size_t place[MOST_RANK] = {0};
    for (int d = rank_of(variable) - 1; d >= 0; index /= at->count[d--])
        place[d] = at->start[d] + index % at->count[d];
    char where[256] = "";
    for (int d = 0; d < rank_of(variable); d++)
        snprintf(where + strlen(where), sizeof where - strlen(where), ", %s%s %zu", d ? "" : "at ",
                 variable->dimensions[d], place[d]);
    fail(EXIT_INPUT, "'%s': %s holds a value that is missing or not finite%s", file->name,
         variable->name, where);
}

static CfCoding coding_of(const Dataset *file, const Variable *variable) {
    CfCoding coding;
    const char *unusable = cf_coding(file->id, id_of(file, variable), &coding);
    REQUIRE(!unusable, "'%s': the attribute %s of %s is not the number that CF asks for",
            file->name, unusable, variable->name);
    return coding;
}

double dataset_rounding(const Dataset *file, const Variable *variable) {
    const CfCoding coding = coding_of(file, variable);
    return coding.is_packed ? fabs(coding.scale) : 0;
}

/* Above every physical value, and below netCDF's default fill value. */
static const float LARGEST_VALUE = 1e30F;

void dataset_read(const Dataset *file, const Variable *variable, Slab slab, double *values) {
    const Access at = locate(file, variable, slab);
    const CfCoding coding = coding_of(file, variable);
    check(file, nc_get_vara_double(file->id, at.id, at.start, at.count, values), variable->name);
    cf_decode(&coding, values, at.total);
    int bad = 0;
    for (size_t i = 0; i < at.total; i++)
        bad |= !(fabs(values[i]) < LARGEST_VALUE);
    for (size_t i = 0; bad && i < at.total; i++) {
        if (fabs(values[i]) < LARGEST_VALUE)
            continue;
        if (!variable->has_gaps)
            reject_missing(file, variable, &at, i);
        values[i] = NAN;
    }
}

/* xarray may store the texts as NC_STRING, or shorten their character dimension. */
void dataset_read_text(const Dataset *file, const Variable *variable, int64_t index, char *text,
                       size_t size) {
    const int id = id_of(file, variable);
    int rank = 0, dimensions[2];
    nc_type type = NC_NAT;
    size_t start[2] = {(size_t)index, 0}, count[2] = {1, 0};
    check(file, nc_inq_var(file->id, id, NULL, &type, &rank, NULL, NULL), variable->name);
    REQUIRE(rank == (type == NC_STRING ? 1 : 2), "'%s': %s is not a list of texts", file->name,
            variable->name);
    char *stored = NULL;
    if (type == NC_STRING) {
        check(file, nc_get_var1_string(file->id, id, start, &stored), variable->name);
    } else {
        check(file, nc_inq_vardimid(file->id, id, dimensions), variable->name);
        check(file, nc_inq_dimlen(file->id, dimensions[1], &count[1]), variable->name);
        count[1] = count[1] < size ? count[1] : size;
        memset(text, 0, size);
        check(file, nc_get_vara_text(file->id, id, start, count, text), variable->name);
    }
    if (type == NC_STRING)
        strncpy(text, stored ? stored : "", size);
    nc_free_string(1, &stored);
    REQUIRE(!text[size - 1], "'%s': %s %zu is longer than %zu bytes", file->name, variable->name,
            start[0], size - 1);
}

void dataset_read_floats(const Dataset *file, const Variable *variable, Slab slab, float *values) {
    const Access at = locate(file, variable, slab);
    check(file, nc_get_vara_float(file->id, at.id, at.start, at.count, values), variable->name);
    int bad = 0;
    for (size_t i = 0; i < at.total; i++)
        bad |= !(fabsf(values[i]) < LARGEST_VALUE);
    check_finite(file, variable, !bad);
}

void dataset_read_ints(const Dataset *file, const Variable *variable, Slab slab, int *values) {
    const Access at = locate(file, variable, slab);
    check(file, nc_get_vara_int(file->id, at.id, at.start, at.count, values), variable->name);
}

double dataset_read_one(const Dataset *file, const Variable *variable, int64_t index) {
    double value = 0;
    dataset_read(file, variable, slab_at(index), &value);
    return value;
}

void dataset_write(const Dataset *file, const Variable *variable, Slab slab, const double *values) {
    const Access at = locate(file, variable, slab);
    check(file, nc_put_vara_double(file->id, at.id, at.start, at.count, values), "");
}

void dataset_write_floats(const Dataset *file, const Variable *variable, Slab slab,
                          const float *values) {
    const Access at = locate(file, variable, slab);
    check(file, nc_put_vara_float(file->id, at.id, at.start, at.count, values), "");
}

void dataset_write_ints(const Dataset *file, const Variable *variable, Slab slab,
                        const int *values) {
    const Access at = locate(file, variable, slab);
    check(file, nc_put_vara_int(file->id, at.id, at.start, at.count, values), "");
}

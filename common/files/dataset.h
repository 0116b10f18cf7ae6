/* A netCDF file, with every call checked. Each variable is described by a Variable. */
#pragma once

#include <netcdf.h>
#include <stdbool.h>
#include <stdint.h>

enum { MOST_RANK = 5 };

typedef struct {
    const char *name;
    nc_type type;
    const char *dimensions[MOST_RANK];
    const char *units; /* null for an index or a code */
    const char *long_name;
    const char *meanings; /* CF flag_meanings: the names of the codes, from 0 */
    bool is_set;          /* the value is a bit mask, with one bit for each name */
    bool has_gaps;        /* NaN marks a value that is not known */
} Variable;

typedef struct {
    int id;
    const char *name; /* for messages */
    bool writing;
    int version; /* of the file's format; set when reading */
    int variant; /* of that format version; set by the caller */
} Dataset;

/* A hyperslab of a variable. A count of 0 means the rest of that dimension. */
typedef struct {
    int64_t start[MOST_RANK], count[MOST_RANK];
} Slab;

/* The slab at one index of the first dimension. */
static inline Slab slab_at(int64_t index) {
    return (Slab){{index}, {1}};
}

#define WHOLE ((Slab){{0}, {0}})

/* Rejects a file that is empty, truncated, not of this `kind`, or of a format above `version`. */
void dataset_open(Dataset *file, const char *path, const char *name, const char *kind, int version);

/* `large` asks for the format that allows variables above 4 GiB. */
Dataset dataset_create(const char *path, const char *name, const char *kind, int version,
                       bool large);
void dataset_end_definitions(const Dataset *file);
void dataset_close(Dataset *file);

/* Sets a global attribute of a closed file. A header has room for this many more bytes before the
 * values would have to move. */
enum { DATASET_SPARE_BYTES = 4096 };
void dataset_amend(const char *path, const char *name, const char *attribute, const char *text);

/* Closes the file, if it is open, without checking for errors. Safe after a failure. */
void dataset_drop(Dataset *file);

/* A length of 0 makes the unlimited dimension. */
void dataset_define_dimension(const Dataset *file, const char *name, int64_t length);
void dataset_define(const Dataset *file, const Variable *variable);

/* Sets a text attribute. `variable` is null for a global one. */
void dataset_set_text(const Dataset *file, const Variable *variable, const char *name,
                      const char *text);

void dataset_set_integer(const Dataset *file, const char *name, int value);

/* Returns a global text attribute, or null. The caller frees the result. */
char *dataset_text(const Dataset *file, const char *name);

/* Returns a dimension's length, or 0 if the file lacks it. Rejects a length above `most`. */
int dataset_length(const Dataset *file, const char *name, int most);

bool dataset_has(const Dataset *file, const Variable *variable);

/* These check the variable's dimensions and units, and unpack its values by the CF conventions. A
 * missing or non-finite value is an error, or becomes NaN if the variable has_gaps. */
void dataset_read(const Dataset *file, const Variable *variable, Slab slab, double *values);
double dataset_read_one(const Dataset *file, const Variable *variable, int64_t index);

/* The quantisation step of a packed variable; 0 for any other. */
double dataset_rounding(const Dataset *file, const Variable *variable);

/* Reads entry `index` of a list of texts. With its terminating zero, it must fit in `size`. */
void dataset_read_text(const Dataset *file, const Variable *variable, int64_t index, char *text,
                       size_t size);

/* These skip CF decoding, so they are for arrays that have a checksum. */
void dataset_read_floats(const Dataset *file, const Variable *variable, Slab slab, float *values);
void dataset_read_ints(const Dataset *file, const Variable *variable, Slab slab, int *values);

void dataset_write(const Dataset *file, const Variable *variable, Slab slab, const double *values);
void dataset_write_floats(const Dataset *file, const Variable *variable, Slab slab,
                          const float *values);
void dataset_write_ints(const Dataset *file, const Variable *variable, Slab slab,
                        const int *values);

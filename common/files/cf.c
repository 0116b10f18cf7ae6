#include "files/cf.h"

#include <math.h>
#include <netcdf.h>
#include <strings.h>

typedef struct {
    int file, variable;
    const char *unusable;
} Attributes;

/* Reads a numeric attribute and returns its length, or 0 if it is absent. If it cannot be read, or
 * its length is outside `fewest` to `most`, returns 0 and sets from->unusable. */
static int read_numbers(Attributes *from, const char *name, double *values, int fewest, int most) {
    size_t length = 0;
    if (nc_inq_attlen(from->file, from->variable, name, &length) != NC_NOERR)
        return 0;
    if (length >= (size_t)fewest && length <= (size_t)most &&
        nc_get_att_double(from->file, from->variable, name, values) == NC_NOERR)
        return (int)length;
    from->unusable = name;
    return 0;
}

static double unsigned_modulus(int file, int variable) {
    char text[8] = "";
    size_t length = 0;
    nc_type type = NC_NAT;
    if (nc_inq_attlen(file, variable, "_Unsigned", &length) != NC_NOERR || length >= sizeof text ||
        nc_get_att_text(file, variable, "_Unsigned", text) != NC_NOERR ||
        strcasecmp(text, "true") != 0 || nc_inq_vartype(file, variable, &type) != NC_NOERR)
        return 0;
    return type == NC_BYTE ? 0x1p8 : type == NC_SHORT ? 0x1p16 : type == NC_INT ? 0x1p32 : 0;
}

static double as_unsigned(const CfCoding *coding, double stored) {
    return stored < 0 && isfinite(stored) ? stored + coding->wrap : stored;
}

const char *cf_coding(int file, int variable, CfCoding *coding) {
    Attributes from = {file, variable};
    double range[2] = {-INFINITY, INFINITY};
    *coding = (CfCoding){.scale = 1, .wrap = unsigned_modulus(file, variable)};
    const int packing = read_numbers(&from, "scale_factor", &coding->scale, 1, 1) +
                        read_numbers(&from, "add_offset", &coding->offset, 1, 1);
    const int limits = read_numbers(&from, "valid_range", range, 2, 2) +
                       read_numbers(&from, "valid_min", &range[0], 1, 1) +
                       read_numbers(&from, "valid_max", &range[1], 1, 1);
    coding->mark_count = read_numbers(&from, "_FillValue", coding->marks, 1, 1);
    coding->mark_count +=
        read_numbers(&from, "missing_value", coding->marks + coding->mark_count, 1, MOST_MARKS - 1);
    coding->least = as_unsigned(coding, range[0]);
    coding->most = as_unsigned(coding, range[1]);
    coding->is_packed = packing > 0;
    coding->has_marks = limits > 0 || coding->mark_count > 0;
    return from.unusable;
}

void cf_decode(const CfCoding *coding, double *values, size_t count) {
    if (!coding->is_packed && !coding->has_marks && coding->wrap == 0)
        return;
    for (double *value = values; value < values + count; value++) {
        const double stored = as_unsigned(coding, *value);
        bool missing = stored < coding->least || stored > coding->most;
        for (int m = 0; m < coding->mark_count; m++)
            missing |= *value == coding->marks[m];
        *value = missing             ? NAN
                 : coding->is_packed ? stored * coding->scale + coding->offset
                                     : stored;
    }
}

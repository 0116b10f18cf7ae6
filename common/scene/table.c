#include "scene/table.h"

#include <assert.h>

#include "base/text.h"
#include "files/classic.h"
#include "rbf/harmonics.h"

const PlaceLayout PLACE_LAYOUTS[PLACES] = {
    [PLACE_CELL] = {{"cell"}},
    [PLACE_SITE] = {{"site"}},
    [PLACE_RIGID_SITE] = {{"rigid_site"}},
    [PLACE_FRAME_SITE] = {{"frame_site"}},
    [PLACE_RECEPTOR] = {{"receptor"}},
    [PLACE_ADHESIVE_CELL] = {{"binder"}},
    [PLACE_ADHESIVE_SITE] = {{"binder_site"}},
    [PLACE_INJURY] = {{"injury"}},
    [PLACE_WALL] = {{"wall_point"}},
    [PLACE_ROW] = {{"y"}},
    [PLACE_SECTION] = {{"y", "z"}},
    [PLACE_FIELD_SET] = {{"field_time"}},
    [PLACE_GRID] = {{"y", "z", "x"}},
    [PLACE_MODES] = {{"pressure_row", "x_mode", "z_mode", "complex"}},
    [PLACE_ROLLBACK] = {{"rollback"}, "rollback_count"},
    [PLACE_SHAPE] = {{"form"}},
    [PLACE_SHAPE_SITE] = {{"form_site"}},
    [PLACE_SLOT] = {{"time", "cell"}},
    [PLACE_OPENING] = {{"opening"}},
    [PLACE_RIM] = {{"rim_corner"}},
    [PLACE_FEED] = {{"feed_cell"}},
    [PLACE_FEED_SITE] = {{"feed_site"}},
    [PLACE_WAVEFORM] = {{"waveform_point"}},
    [PLACE_CELL_SOLUTE] = {{"cell_solute"}},
    [PLACE_SOLUTE] = {{"solute"}},
    [PLACE_SOURCE] = {{"source"}},
    [PLACE_OPENING_SOLUTE] = {{"opening_solute"}},
    [PLACE_ACTIVATION] = {{"activation"}},
};

const char *const COORDINATES[3][2] = {{"x_face", "x"}, {"y_face", "y"}, {"z_face", "z"}};

const char *const VELOCITY_FIELDS[3] = {"u", "v", "w"};

const char *const SOLUTE_FIELDS[PHASES] = {"in_plasma", "in_cells", "in_tissue"};

#define SPEED "um us-1"
#define TENSION "nN um-1"
#define ENERGY "nN um"
#define MOLAR "amol um-3"

#define ROW_OF(part, offset, place, type, ...)                                                     \
    {part, offset, PLACE_##place, TYPE_##type, __VA_ARGS__},
#define PROBLEM(member, ...) ROW_OF(PART_PROBLEM, offsetof(Problem, member), __VA_ARGS__)
#define CELL(member, place, type, format, name, ...)                                               \
    ROW_OF(PART_PROBLEM, offsetof(Cell, member), place, type, format, name, __VA_ARGS__)           \
    ROW_OF(PART_PROBLEM, offsetof(Cell, member), FEED, type, (format) > 2 ? (format) : 2,          \
           "feed_" name, __VA_ARGS__)
#define MEMBER_OF(Struct, member, ...) ROW_OF(PART_PROBLEM, offsetof(Struct, member), __VA_ARGS__)
#define FRAME(member, ...) ROW_OF(PART_FRAME, offsetof(Frame, member), __VA_ARGS__)
#define STATE(member, ...) ROW_OF(PART_STATE, offsetof(State, member), __VA_ARGS__)
#define FRAME_FOR_EACH FRAME
#define STATE_FOR_EACH STATE
#define OTHER(...) ROW_OF(PART_OTHER, 0, __VA_ARGS__)

const Row TABLE[] = {
#include "scene/table.def"
    {0}};

_Static_assert(sizeof TABLE / sizeof *TABLE <= CLASSIC_MOST_VARIABLES,
               "a file with every variable must fit in a ClassicLayout");

FieldCounts problem_field_counts(const Problem *problem) {
    const int solutes = problem->solute_count;
    const bool has_cells = solutes > 0 && problem->cell_count > 0,
               has_tissue = solutes > 0 && problem->wall.count > 0;
    return (FieldCounts){{1, solutes, has_cells * solutes, has_tissue * solutes,
                          has_cells && problem_find_solute(problem, OXYGEN) != NO_SOLUTE, has_cells,
                          has_tissue}};
}

const Row *table_row(const char *name) {
    const Row *found = NULL;
    EACH_ROW(row)
        if (text_equal(row->name, name))
            found = row;
    assert(found);
    return found;
}

Variable row_variable(const Row *row) {
    Variable variable = {row->name,
                         row->type == TYPE_INTEGER ? NC_INT
                         : row->type == TYPE_TEXT  ? NC_CHAR
                         : row->rounded            ? NC_FLOAT
                                                   : NC_DOUBLE,
                         .units = row->units,
                         .long_name = row->long_name,
                         .meanings = row->meanings,
                         .is_set = row->is_set,
                         .has_gaps = isnan(row->fallback)};
    const char *const *axes = row->axes[0] ? row->axes : PLACE_LAYOUTS[row->place].axes;
    int rank = 0;
    if (row->part == PART_FRAME || row->place == PLACE_GRID)
        variable.dimensions[rank++] = row->part == PART_FRAME ? "time" : "field_time";
    for (int a = 0; a < MOST_AXES && axes[a]; a++)
        variable.dimensions[rank++] = axes[a];
    if (row->type == TYPE_VECTOR)
        variable.dimensions[rank] = "axis";
    return variable;
}

size_t row_item_size(const Row *row) {
    static const size_t sizes[] = {[TYPE_NUMBER] = sizeof(double),
                                   [TYPE_INTEGER] = sizeof(int),
                                   [TYPE_VECTOR] = sizeof(Vec),
                                   [TYPE_REAL] = 1,
                                   [TYPE_TEXT] = 1};
    return sizes[row->type];
}

void row_check(const Row *row, double value, const char *where) {
    if (row->range.least == row->range.most || (isnan(value) && isnan(row->fallback)))
        return;
    const bool has_unit = row->units && !text_equal(row->units, "1");
    REQUIRE(value >= row->range.least && value <= row->range.most &&
                (row->type != TYPE_INTEGER || value == floor(value)),
            "%s: %s is %g, outside the limits of %g to %g%s%s", where, row->name, value,
            row->range.least, row->range.most, has_unit ? " " : "", has_unit ? row->units : "");
}

double table_bytes(Part part, Counts counts) {
    double bytes = 0;
    EACH_ROW(row)
        if (row->part == part)
            bytes += (double)row_item_size(row) * (double)counts.of[row->place];
    return bytes;
}

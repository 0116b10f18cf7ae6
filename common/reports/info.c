/* The parameters of a scene. */
#include "reports/reports.h"

#include "base/memory.h"
#include "base/text.h"
#include "membrane/volume.h"
#include "models/kind.h"

static void put_number(Table *table, const char *name, double value, const char *unit) {
    table_text(table, name);
    TABLE_NUMBERS(table, value);
    table_text(table, unit);
    table_end_row(table);
}

static void put_text(Table *table, const char *name, const char *text) {
    table_text(table, name);
    table_text(table, text);
    table_text(table, "-");
    table_end_row(table);
}

/* `meanings` is a list of words separated by spaces; writes word number `code`. */
static void put_word(Table *table, const char *name, const char *meanings, int code) {
    for (; code > 0; code--)
        meanings += strcspn(meanings, " ") + 1;
    char *word = text_format("%.*s", (int)strcspn(meanings, " "), meanings);
    put_text(table, name, word);
    free(word);
}

/* Writes the words of `meanings` whose bits are in `set`. */
static void put_set(Table *table, const char *name, const char *meanings, int set) {
    char *words = NULL;
    for (; set > 0; set >>= 1) {
        const size_t length = strcspn(meanings, " ");
        if (set & 1)
            text_append(&words, "%s%.*s", words ? "," : "", (int)length, meanings);
        meanings += length + (meanings[length] == ' ');
    }
    put_text(table, name, words ? words : "none");
    free(words);
}

/* The units that the options are usually typed in. */
static const struct {
    const char *stored, *shown;
    double scale;
} UNITS[] = {{"um us-1", "mm/s", IN_MM_PER_S},
             {"us-1", "1/s", IN_PER_S},
             {"um us-2", "m/s2", 1e6},
             {"rad", "deg", IN_DEGREES},
             {"mPa s", "cP", 1},
             {"pg um-3", "g/cm3", 1},
             {"kPa um-1", "Pa/m", IN_PA_PER_M},
             {"um3 us-1", "um3/s", IN_PER_S},
             {"kPa", "Pa", IN_PA},
             {"nN um-1", "dyn/cm", 1},
             {"nN um", "erg", IN_ERG},
             {"nN", "pN", 1e3},
             {"fJ um-2", "uJ/m2", 1e3},
             {"um-2", "1/um2", 1},
             {"um2 us-1", "um2/s", IN_PER_S},
             {"amol um-3", "uM", 1e3},
             {"amol us-1", "amol/s", IN_PER_S},
             {"amol um-2 us-1", "amol/um2/s", IN_PER_S},
             {"amol um-3 us-1", "uM/s", 1e3 * IN_PER_S},
             {"nN us um-1", "dyn.s/cm", IN_DYN_S_PER_CM}};

/* Writes item `index` of each of the problem's variables that are stored at `place`. */
static void put_rows(Table *table, const char *prefix, Record problem, Place place, int index) {
    EACH_ROW(row) {
        if (row->part != PART_PROBLEM || row->place != place || !row_is_in(row, VARIANT_EXACT))
            continue;
        const Items items = record_items(problem, row);
        const bool has_prefix = place != PLACE_SINGLE && place != PLACE_CELL;
        char *name =
            text_format("%s%s", prefix, has_prefix ? strchr(row->name, '_') + 1 : row->name);
        const char *unit = row->units ? row->units : "1";
        double value = items_get(&items, index);
        for (int u = 0; u < LENGTH(UNITS); u++)
            if (text_equal(unit, UNITS[u].stored)) {
                unit = UNITS[u].shown;
                value *= UNITS[u].scale;
            }
        if (row->is_set)
            put_set(table, name, row->meanings, (int)value);
        else if (row->meanings)
            put_word(table, name, row->meanings, (int)value);
        else
            put_number(table, name, value, unit);
        free(name);
    }
}

static void put_cell(Table *table, Record problem, const Cell *cell, int number) {
    char *prefix = text_format("cell_%d_", cell->identity), *label = text_format("%slabel", prefix),
         *sites = text_format("%sframe_sites", prefix),
         *shape = text_format("%sstress_free", prefix);
    put_rows(table, prefix, problem, PLACE_CELL, number);
    put_text(table, label, table_label(cell->label));
    if (cell->stress_free)
        put_word(table, shape, SHAPE_SOURCE_WORDS, cell->stress_free->source);
    if (cell->frame_sites > 0)
        put_number(table, sites, cell->frame_sites, "1");
    FREE_ALL(prefix, label, sites, shape);
}

static void put_each(Table *table, Record problem, Place place) {
    for (int k = 0; k < problem.counts.of[place]; k++) {
        char *prefix = text_format("%s_%d_", PLACE_LAYOUTS[place].axes[0], k);
        char *name = text_format("%sname", prefix);
        if (place == PLACE_SOLUTE)
            put_text(table, name, ((const Problem *)problem.owner)->solutes[k].name);
        put_rows(table, prefix, problem, place, k);
        FREE_ALL(prefix, name);
    }
}

/* Writes the status, guards and rollbacks of the last frame's run, if its format records them. */
static void put_run(Table *table, const Trajectory *trajectory) {
    const Reader *reader = &trajectory->reader;
    if (reader->file.version < table_row("guards")->format)
        return;
    put_text(table, "finished", reader->finished ? "yes" : "no");
    put_set(table, "guards", WORDS_OF(GUARD_LIST), trajectory->frame.guards);
    put_text(table, "subgrid", trajectory->frame.subgrid ? "yes" : "no");
    put_number(table, "contact_range", trajectory->frame.contact_range, "um");
    put_number(table, "rollbacks",
               reader->scene.state.in_motion ? (double)reader->scene.state.counts.of[PLACE_ROLLBACK]
                                             : NAN,
               "1");
}

void report_info(Trajectory *trajectory, Table *table) {
    static const char *const sizes[] = {"size_x", "size_y", "size_z"};
    static const char *const grids[] = {"grid_x", "grid_y", "grid_z"};

    const Problem *problem = trajectory->problem;
    trajectory_read(trajectory, trajectory->last);
    const Record stored = problem_record(&trajectory->reader.scene.problem);
    table_header(table, "name value unit");
    put_number(table, "format_version", trajectory->reader.file.version, "1");
    for (int a = 0; a < 3; a++)
        put_number(table, sizes[a], domain_size(&problem->domain).at[a], "um");
    for (int a = 0; a < 3; a++)
        put_number(table, grids[a], problem->domain.n[a], "1");
    put_rows(table, "", stored, PLACE_SINGLE, 0);
    put_number(table, "wall_points", problem->wall.count, "1");
    put_number(table, "frames", trajectory_length(trajectory), "1");
    put_number(table, "first_time", trajectory->times[trajectory->first], "us");
    put_number(table, "last_time", trajectory->times[trajectory->last], "us");
    put_number(table, "cells", problem->cell_count, "1");
    for (int kind = 0; kind < KINDS; kind++) {
        int count = 0;
        for (int c = 0; c < problem->cell_count; c++)
            count += problem->cells[c].kind == kind;
        put_number(table, kind_at(kind)->plural, count, "1");
    }
    put_number(table, "hematocrit", volume_hematocrit(problem, trajectory->frame.position), "1");
    const Cell *slots = trajectory->reader.scene.problem.cells;
    for (int c = 0; c < stored.counts.of[PLACE_CELL]; c++)
        if (slots[c].identity != VACANT)
            put_cell(table, stored, &slots[c], c);
    put_each(table, stored, PLACE_OPENING);
    put_each(table, stored, PLACE_INJURY);
    put_each(table, stored, PLACE_SOLUTE);
    put_each(table, stored, PLACE_SOURCE);
    if (problem->activates)
        put_rows(table, "activation_", stored, PLACE_ACTIVATION, 0);
    put_run(table, trajectory);
}

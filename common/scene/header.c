#include "scene/header.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/version.h"
#include "parallel/ranks.h"
#include "scene/custom_shape_file.h"

/* Only one dimension, time, may be unlimited in a classic file, so a list gets spare capacity. That
 * depends only on its length, so a resumed run's file is the same as an uninterrupted run's. */
static int64_t list_capacity(int64_t length) {
    int64_t capacity = 64;
    while (capacity < length)
        capacity *= 8;
    return capacity;
}

/* How many items the file has of each place, per frame or per set of fields. */
static Counts file_counts(const Scene *scene, WriterPlan plan) {
    const Domain *domain = &scene->problem.domain;
    const int64_t nx = domain->n[0], ny = domain->n[1], nz = domain->n[2];
    Counts counts = problem_counts(&scene->problem);
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        if (PLACE_LAYOUTS[place].length && plan.state->in_motion)
            counts.of[place] = list_capacity(plan.state->counts.of[place]);
    counts.of[PLACE_FRAME_SITE] *= plan.variant == VARIANT_COMPACT;
    custom_shape_file_count(&scene->problem, &counts);
    if (plan.field_count > 0) {
        counts.of[PLACE_FIELD_SET] = plan.field_count;
        counts.of[PLACE_GRID] = nx * ny * nz;
        counts.of[PLACE_MODES] = 2 * (nx / 2 + 1) * nz * table_pressure_rows(domain);
    }
    return counts;
}

static bool is_stored(WriterPlan plan, Counts counts, FieldCounts fields, const Row *row) {
    return fields.of[row->field] > 0 && row_is_in(row, plan.variant) && counts.of[row->place] > 0 &&
           (row->part != PART_STATE || !place_is_of_cells(row->place) || plan.state->in_motion);
}

static Variable stored_variable(const Row *row, WriterPlan plan) {
    Variable variable = row_variable(row);
    variable.type = row->type == TYPE_REAL && plan.single ? NC_FLOAT : variable.type;
    return variable;
}

static double row_bytes(const Row *row, Counts counts, FieldCounts fields, WriterPlan plan) {
    return (row->type == TYPE_TEXT                         ? LABEL_SIZE
            : stored_variable(row, plan).type == NC_DOUBLE ? 8.0
                                                           : 4.0) *
           (double)counts.of[row->place] * row_width(row) *
           (row->place == PLACE_GRID ? plan.field_count : 1) * fields.of[row->field];
}

double header_file_bytes(const Scene *scene, WriterPlan plan, int frames) {
    const Counts counts = file_counts(scene, plan);
    const FieldCounts fields = problem_field_counts(&scene->problem);
    double bytes = 1e5; /* for the header and the coordinates */
    EACH_ROW(row)
        if (is_stored(plan, counts, fields, row))
            bytes += row_bytes(row, counts, fields, plan) *
                     (row->part == PART_FRAME || row->place == PLACE_SLOT ? frames : 1);
    return bytes;
}

static void define_dimensions(const Dataset *file, const Domain *domain, Counts counts) {
    dataset_define_dimension(file, "time", 0);
    for (int a = 0; a < 3; a++)
        for (int centred = 1; centred >= 0; centred--)
            dataset_define_dimension(file, COORDINATES[a][centred], domain->n[a]);
    dataset_define_dimension(file, "axis", 3);
    if (counts.of[PLACE_CELL] + counts.of[PLACE_FEED] + counts.of[PLACE_SOLUTE] > 0)
        dataset_define_dimension(file, "label_byte", LABEL_SIZE);
    for (Place place = PLACE_CELL; place < PLACES; place++)
        if (counts.of[place] > 0 && place != PLACE_ROW && !place_is_single(place) &&
            !PLACE_LAYOUTS[place].axes[1])
            dataset_define_dimension(file, PLACE_LAYOUTS[place].axes[0], counts.of[place]);
    const int modes[MOST_AXES] = {table_pressure_rows(domain), domain->n[0] / 2 + 1, domain->n[2],
                                  2};
    for (int a = 0; a < MOST_AXES && counts.of[PLACE_MODES] > 0; a++)
        dataset_define_dimension(file, PLACE_LAYOUTS[PLACE_MODES].axes[a], modes[a]);
}

static void set_provenance(const Dataset *file, const Provenance *provenance) {
    dataset_set_text(file, NULL, "history", provenance->history ? provenance->history : "");
    dataset_set_integer(file, "ranks", ranks_count());
    if (provenance->options)
        dataset_set_text(file, NULL, "options", provenance->options);
    if (provenance->checksums)
        dataset_set_text(file, NULL, "input_checksums", provenance->checksums);
}

/* The line that stands for this program on these ranks. The caller frees it. */
static char *describe_writer(const char *version, const char *commit, int ranks) {
    return text_format("%s %s, ranks %d\n", version ? version : "", commit ? commit : "", ranks);
}

void header_add_writer(const char *path, const char *name) {
    Dataset file;
    record_open(&file, path, name);
    int ranks = 0;
    size_t length = 0;
    if (nc_inq_attlen(file.id, NC_GLOBAL, "ranks", &length) == NC_NOERR && length == 1)
        nc_get_att_int(file.id, NC_GLOBAL, "ranks", &ranks);
    char *version = dataset_text(&file, "rbfib_version"),
         *commit = dataset_text(&file, "rbfib_commit"), *later = dataset_text(&file, "resumed_by"),
         *first = describe_writer(version, commit, ranks),
         *present = describe_writer(RBFIB_VERSION, VERSION_COMMIT, ranks_count());
    dataset_close(&file);
    if (!text_equal(present, first) && !(later && strstr(later, present))) {
        text_append(&later, "%s", present);
        if (strlen(later) + sizeof "resumed_by" + 32 < DATASET_SPARE_BYTES)
            dataset_amend(path, name, "resumed_by", later);
    }
    FREE_ALL(version, commit, later, first, present);
}

void header_create(const char *path, const char *name, const Scene *scene, WriterPlan plan) {
    const Counts counts = file_counts(scene, plan);
    const FieldCounts fields = problem_field_counts(&scene->problem);
    double largest = 0;
    EACH_ROW(row)
        largest = fmax(largest, row_bytes(row, counts, fields, plan));
    Dataset file = dataset_create(path, name, "scene", SCENE_FORMAT_VERSION, largest > 4e9);
    dataset_set_text(&file, NULL, "title", "Cells in flow, by the RBF immersed boundary method");
    set_provenance(&file, &scene->provenance);
    if (plan.run_key)
        dataset_set_text(&file, NULL, "run_key", plan.run_key);
    define_dimensions(&file, &scene->problem.domain, counts);
    EACH_ROW(row) {
        const Variable variable = stored_variable(row, plan);
        if (is_stored(plan, counts, fields, row))
            dataset_define(&file, &variable);
    }
    for (int a = 0; a < 3; a++)
        for (int centred = 0; centred < 2; centred++) {
            const Variable variable = table_variable(COORDINATES[a][centred]);
            dataset_set_text(&file, &variable, "axis", (const char[]){"XYZ"[a], '\0'});
        }
    dataset_end_definitions(&file);
    dataset_close(&file);
}

#include "scene/reader.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"
#include "base/units.h"
#include "files/stream.h"
#include "scene/bonds.h"
#include "scene/compact.h"
#include "scene/driving.h"
#include "scene/problem_file.h"
#include "scene/record_file.h"

static const double FARTHEST = 1e9, LONGEST_CELL_IN_RADII = 100;

static double read_at(const Dataset *file, const char *name, int index) {
    const Variable variable = table_variable(name);
    return dataset_read_one(file, &variable, index);
}

/* Rejects local cells of absurd size or position. `place` is PLACE_SITE or PLACE_FRAME_SITE. */
static void check_positions(const Reader *reader, const Partition *partition, const Vec *positions,
                            Place place) {
    const Problem *problem = &reader->scene.problem;
    for (int c = 0; c < problem->cell_count; c++) {
        if (!partition_owns(partition, c))
            continue;
        const int count = place_count_in_cell(place, &problem->cells[c]);
        const Bounds bounds = bounds_of(positions, count);
        const double length = vec_distance(bounds.low, bounds.high) / problem->cells[c].radius;
        REQUIRE(vec_norm(bounds.low) < FARTHEST && length < LONGEST_CELL_IN_RADII &&
                    length > 1 / LONGEST_CELL_IN_RADII,
                "'%s': cell %d is %g radii across and %g um from the origin, which is out of range",
                reader->file.name, problem->cells[c].identity, length, vec_norm(bounds.low));
        positions += count;
    }
}

static void check_site_cells(const Reader *reader, const Partition *partition) {
    const Variable site_cell = table_variable("site_cell");
    for (int c = 0; c < reader->scene.problem.cell_count; c++) {
        const Cell *cell = &reader->scene.problem.cells[c];
        double owner[MOST_DATA_SITES];
        if (!partition_owns(partition, c))
            continue;
        dataset_read(&reader->file, &site_cell, (Slab){{cell->first_site}, {cell->sites.data}},
                     owner);
        for (int i = 0; i < cell->sites.data; i++)
            REQUIRE(owner[i] == c, "'%s': site_cell gives site %d to cell %g, not %d",
                    reader->file.name, cell->first_site + i, owner[i], c);
    }
}

void reader_check_sites(const Reader *reader) {
    check_site_cells(reader, NULL);
}

static void read_frame(const Reader *reader, const Partition *partition, int index, Frame *frame) {
    const bool compact = reader->file.variant == VARIANT_COMPACT;
    record_read(&reader->file, partition, frame_record(frame), reader->records[index]);
    if (compact)
        compact_unpack(&reader->scene.problem, partition, frame);
    check_positions(reader, partition, frame->position, compact ? PLACE_FRAME_SITE : PLACE_SITE);
    bonds_check_frame(&reader->scene.problem, frame, reader->file.name);
}

void reader_read_identities(Reader *reader, int index) {
    record_read_identities(&reader->file, &reader->scene.problem, reader->records[index]);
}

void reader_frame(const Reader *reader, int index, Frame *frame) {
    Partition present = partition_in_blocks(&reader->scene.problem);
    read_frame(reader, &present, index, frame);
    partition_free(&present);
}

/* A run's first frame repeats the previous run's last, so joined files have duplicates to skip. */
static void read_times(Reader *reader) {
    const Dataset *file = &reader->file;
    const Variable time = table_variable("time");
    const int stored = dataset_length(file, "time", MOST_FRAMES);
    REQUIRE(stored > 0, "'%s' has no frames", file->name);
    double *times = reader->times = NEW(double, stored);
    reader->records = NEW(int, stored);
    dataset_read(file, &time, WHOLE, times);
    for (int i = 0; i < stored; i++) {
        if (i > 0 && time_same(times[i], times[reader->frames - 1]))
            continue;
        REQUIRE(i == 0 || times[i] > times[reader->frames - 1],
                "'%s': time does not rise at frame %d", file->name, i);
        times[reader->frames] = times[i];
        reader->records[reader->frames++] = i;
    }
}

static void read_field_times(Reader *reader) {
    const Dataset *file = &reader->file;
    const bool has_written_flags = file_has_row(file, table_row("field_written"));
    reader->field_count = dataset_length(file, "field_time", MOST_FRAMES);
    reader->field_times = NEW(double, reader->field_count);
    for (int f = 0; f < reader->field_count; f++)
        reader->field_times[f] = !has_written_flags || read_at(file, "field_written", f) != 0
                                     ? read_at(file, "field_time", f)
                                     : NAN;
}

int reader_fields_at(const Reader *reader, double time) {
    for (int i = 0; i < reader->field_count; i++)
        if (time_same(time, reader->field_times[i]))
            return i;
    return NO_FIELDS;
}

static void size_lists(const Dataset *file, State *state) {
    Counts counts = state->counts;
    for (const PlaceLayout *list = PLACE_LAYOUTS; list < PLACE_LAYOUTS + PLACES; list++) {
        if (!list->length || !file_has_row(file, table_row(list->length)))
            continue;
        const double length = read_at(file, list->length, 0);
        const int capacity = dataset_length(file, list->axes[0], LONGEST_LIST);
        REQUIRE(length >= 0 && length <= capacity,
                "'%s': %s is %g, and the dimension %s has room for %d", file->name, list->length,
                length, list->axes[0], capacity);
        counts.of[list - PLACE_LAYOUTS] = (int64_t)length;
    }
    state_resize(state, counts);
}

double reader_field_gradient(const Reader *reader, int fields) {
    const double stored = record_read_mark(&reader->file, fields).gradient;
    return isnan(stored) ? domain_drive(&reader->scene.problem.domain, reader->field_times[fields])
                         : stored;
}

static void read_state(Reader *reader) {
    const Dataset *file = &reader->file;
    Scene *scene = &reader->scene;
    if (read_at(file, "resume_in_motion", 0) == 0) {
        EACH_ROW(row)
            if (row->place == PLACE_WALL)
                record_read_row(file, scene->partition, state_record(&scene->state), row, 0);
        return;
    }
    scene_set_in_motion(scene);
    size_lists(file, &scene->state);
    record_read(file, scene->partition, state_record(&scene->state), 0);
    bonds_check_state(&scene->problem, &scene->state, file->name);
}

/* The state is that of the last frame, unless the run was interrupted or frames were removed. */
void reader_open_summary(Reader *reader, const char *path, const char *name) {
    *reader = (Reader){0};
    const Dataset *file = &reader->file;
    Scene *scene = &reader->scene;
    record_open(&reader->file, path, name);
    scene->provenance = (Provenance){dataset_text(file, "history"), dataset_text(file, "options"),
                                     dataset_text(file, "input_checksums")};
    problem_file_read(file, &scene->problem);
    reader->grid = scene->problem.domain;
    reader->stored = problem_field_counts(&scene->problem);
    read_times(reader);
    read_field_times(reader);
    reader_read_identities(reader, reader->frames - 1);
    const double last = reader->times[reader->frames - 1];
    reader->last_fields = reader_fields_at(reader, last);
    reader->has_state = time_same(last, read_at(file, "resume_time", 0));
    reader->has_pressure_modes = reader->has_state && reader->last_fields != NO_FIELDS;
    reader->finished =
        !file_has_row(file, table_row("finished")) || read_at(file, "finished", 0) != 0;

    Partition no_bodies = {&scene->problem, .own = problem_counts(&scene->problem)};
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        no_bodies.own.of[place] *= !place_is_divided(place);
    scene->partition = &no_bodies;
    scene_fit(scene);
    record_read(file, NULL, frame_record(&scene->frame), reader->records[reader->frames - 1]);
    scene->problem.domain.images = driving_images(&scene->problem.domain, &scene->frame);
    if (reader->has_state)
        read_state(reader);
    scene->partition = NULL;
}

/* Replaces the last compact frame's positions and velocities with the state's, which are exact. */
static void restore_sites(Reader *reader) {
    Scene *scene = &reader->scene;
    const int64_t sites = scene->frame.counts.of[PLACE_SITE];
    REQUIRE(scene->state.in_motion || !compact_is_thinned(&scene->problem),
            "'%s' has fewer sites in its frames than its cells have, and no state at the last one; "
            "go on from the end of a run, or from its checkpoint",
            reader->file.name);
    if (!scene->state.in_motion || sites == 0)
        return;
    COPY(scene->frame.position, scene->state.position, sites);
    COPY(scene->frame.velocity, scene->state.velocity, sites);
    check_positions(reader, scene->partition, scene->frame.position, PLACE_SITE);
}

void reader_load(Reader *reader, const Partition *partition) {
    Scene *scene = &reader->scene;
    frame_free(&scene->frame);
    state_free(&scene->state);
    scene->state.in_motion = false;
    scene->partition = partition;
    scene_fit(scene);
    check_site_cells(reader, partition);
    read_frame(reader, partition, reader->frames - 1, &scene->frame);
    if (reader->has_state)
        read_state(reader);
    if (scene->state.in_motion)
        check_positions(reader, partition, scene->state.at_refresh, PLACE_SITE);
    if (reader->file.variant == VARIANT_COMPACT)
        restore_sites(reader);
}

bool reader_has_field(const Reader *reader, Field field) {
    return reader->last_fields != NO_FIELDS && field.layer < reader->stored.of[field.row->field] &&
           (field.row->place == PLACE_GRID || reader->has_pressure_modes);
}

void reader_note_unfinished(const Reader *reader) {
    if (!reader->finished)
        note("'%s' is from a run that has not reached its end; its last frame is at %s",
             reader->file.name, units_show_time(reader->times[reader->frames - 1]).text);
}

typedef struct {
    const Reader *reader;
    double *plane;
    uint64_t hash;
} FieldCheck;

/* Each rank reads and hashes one block of the planes. */
static void hash_field(FieldCheck *check, Field field) {
    const Domain *domain = &check->reader->scene.problem.domain;
    const Row *row = field.row;
    const Variable variable = row_variable(row);
    const int planes = record_plane_count(row, domain);
    for (int p = ranks_share_start(planes, 0); p < ranks_share_start(planes, 1); p++) {
        dataset_read(&check->reader->file, &variable, record_plane(field, p), check->plane);
        check->hash +=
            random_hash(random_hash((uint64_t)field.layer * (uint64_t)planes + (uint64_t)p,
                                    row->name, strlen(row->name)),
                        check->plane, (size_t)record_plane_length(row, domain) * sizeof(double));
    }
}

static void read_planes(void *context) {
    FieldCheck *check = context;
    const Reader *reader = check->reader;
    const Domain *domain = &reader->scene.problem.domain;
    if (reader->has_pressure_modes) {
        problem_file_expect(&reader->file, "pressure_row", table_pressure_rows(domain));
        problem_file_expect(&reader->file, "x_mode", domain->n[0] / 2 + 1);
        problem_file_expect(&reader->file, "z_mode", domain->n[2]);
        problem_file_expect(&reader->file, "complex", 2);
        hash_field(check, record_modes());
    }
    EACH_FIELD(field, reader->stored, reader->last_fields)
        hash_field(check, field);
}

static uint64_t check_last_fields(const Reader *reader) {
    if (reader->last_fields == NO_FIELDS)
        return 0;
    FieldCheck check = {reader, record_new_plane(&reader->scene.problem.domain)};
    const char *error = fail_attempt(read_planes, &check);
    free(check.plane);
    REQUIRE(!error, "%s", error);
    return ranks_sum_word(check.hash);
}

void reader_open_path(Reader *reader, const char *path, const char *name) {
    reader_open_summary(reader, path, name);
    Partition present = partition_in_blocks(&reader->scene.problem);
    reader_load(reader, &present);
    reader->scene.partition = NULL;
    partition_free(&present);
    problem_drop_vacant(&reader->scene.problem);
    check_last_fields(reader);
    compact_choose(&reader->scene.problem, 0);
    scene_fit(&reader->scene);
}

void reader_open(Reader *reader, const char *name) {
    char *path = stream_input(name);
    reader_open_path(reader, path, stream_input_name(name));
    free(path);
}

void reader_close(Reader *reader) {
    dataset_drop(&reader->file);
    scene_free(&reader->scene);
    FREE_ALL(reader->times, reader->records, reader->field_times);
    *reader = (Reader){0};
}

uint64_t reader_hash(const Reader *reader) {
    const Scene *scene = &reader->scene;
    const Problem *problem = &scene->problem;
    uint64_t hash =
        random_hash(check_last_fields(reader), problem->domain.n, sizeof problem->domain.n);
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++) {
        const Cell *cell = problem_any_cell(problem, c);
        hash = random_hash(hash, cell->label, strlen(cell->label)) +
               (cell->stress_free ? cell->stress_free->hash : 0) +
               (uint64_t)(problem->domain.is_open ? cell->identity : 0);
    }
    for (int s = 0; s < problem->solute_count; s++)
        hash = random_hash(hash, problem->solutes[s].name, strlen(problem->solutes[s].name));
    const int format = reader->file.version > 2 ? reader->file.version : 2;
    return hash + partition_hash(NULL, problem_record(problem), format) +
           partition_hash(scene->partition, frame_record(&scene->frame), format) +
           partition_hash(scene->partition, state_record(&scene->state), format);
}

#include "scene/writer.h"

#include "base/memory.h"
#include "base/text.h"
#include "scene/cubics.h"
#include "scene/custom_shape_file.h"
#include "scene/header.h"
#include "scene/record_file.h"

static void put_constant(const Writer *self, const char *name, int64_t first, int64_t count,
                         double value) {
    enum { CHUNK = 1024 };
    double values[CHUNK];
    for (int i = 0; i < CHUNK; i++)
        values[i] = value;
    for (int64_t done = 0; done < count; done += CHUNK)
        parallel_file_put(self->file, name, 0, first + done,
                          count - done < CHUNK ? count - done : CHUNK, values);
}

static void put_one(const Writer *self, const char *name, int index, double value) {
    if (ranks_is_root())
        parallel_file_put(self->file, name, 0, index, 1, &value);
}

static void put_coordinates(const Writer *self) {
    const Domain *domain = &self->problem->domain;
    for (int a = 0; a < 3; a++)
        for (int centred = 0; centred < 2; centred++)
            for (int i = 0; i < domain->n[a]; i++)
                put_one(self, COORDINATES[a][centred], i, (i + 0.5 * centred) * domain->spacing);
}

static void put_cells(const Writer *self) {
    for (int c = 0; c < self->problem->cell_count; c++) {
        const Cell *cell = &self->problem->cells[c];
        if (cell->identity == VACANT ? ranks_is_root() : partition_owns(self->partition, c))
            put_constant(self, "site_cell", cell->first_site, cell->sites.data, c);
    }
    for (int64_t c = 0; ranks_is_root() && c < self->problem->cell_count; c++)
        parallel_file_put_text(self->file, "label", c * LABEL_SIZE, LABEL_SIZE,
                               self->problem->cells[c].label);
    for (int64_t c = 0; ranks_is_root() && c < self->problem->feed.count; c++)
        parallel_file_put_text(self->file, "feed_label", c * LABEL_SIZE, LABEL_SIZE,
                               self->problem->feed.cells[c].label);
    for (int64_t s = 0; ranks_is_root() && s < self->problem->solute_count; s++)
        parallel_file_put_text(self->file, "solute_name", s * NAME_SIZE, NAME_SIZE,
                               self->problem->solutes[s].name);
    if (ranks_is_root())
        custom_shape_file_write(self->file, self->problem);
}

/* Writes defaults to the variables that mark data as written, and to all of each list. */
static void put_defaults(const Writer *self, WriterPlan plan) {
    EACH_ROW(row) {
        const bool is_mark = row == table_row("resume_time") || row == table_row("finished") ||
                             (row->place == PLACE_FIELD_SET && row != table_row("field_time"));
        if (ranks_is_root() && (is_mark || PLACE_LAYOUTS[row->place].length))
            put_constant(self, row->name, 0, parallel_file_room(self->file, row->name),
                         row->fallback);
    }
    for (int f = 0; plan.field_times && f < plan.field_count; f++)
        put_one(self, "field_time", f, plan.field_times[f]);
}

Writer writer_reopen(const char *path, const char *name, const Scene *scene) {
    return (Writer){parallel_file_open(path, name), &scene->problem, scene->partition};
}

Writer writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan) {
    if (ranks_is_root())
        header_create(path, name, scene, plan);
    const Writer self = writer_reopen(path, name, scene);
    put_coordinates(&self);
    put_cells(&self);
    record_write(self.file, NULL, problem_record(self.problem), 0);
    put_defaults(&self, plan);
    parallel_file_commit(self.file);
    for (int f = 0; plan.field_times && f < plan.field_count; f++)
        writer_blank_fields(&self, f);
    return self;
}

void writer_hidden_frame(const Writer *writer, const Frame *frame, int index) {
    record_write(writer->file, writer->partition, frame_record(frame), index);
    record_write_identities(writer->file, writer->problem, PART_FRAME, index);
    parallel_file_commit(writer->file);
}

void writer_show_frames(const Writer *writer, int count) {
    parallel_file_count_records(writer->file, count);
}

void writer_frame(const Writer *writer, const Frame *frame, int index) {
    writer_hidden_frame(writer, frame, index);
    writer_show_frames(writer, index + 1);
}

void writer_mark_fields(const Writer *writer, int index, FieldMark mark) {
    put_one(writer, "field_time", index, mark.time);
    put_one(writer, "field_gradient", index, mark.gradient);
    put_one(writer, "field_pressure_level", index, mark.level);
    parallel_file_commit(writer->file);
    put_one(writer, "field_written", index, 1);
    parallel_file_commit(writer->file);
}

/* Gives each plane its value in `profile`, or with none `value`. Each rank fills one block. */
static void fill_field(const Writer *self, Field field, const double *profile, double value) {
    const Domain *domain = &self->problem->domain;
    const int planes = record_plane_count(field.row, domain);
    for (int p = ranks_share_start(planes, 0); p < ranks_share_start(planes, 1); p++)
        put_constant(self, field.row->name, record_plane_start(field, domain, p),
                     record_plane_length(field.row, domain), profile ? profile[p] : value);
    parallel_file_commit(self->file);
}

void writer_blank_fields(const Writer *writer, int index) {
    const FieldCounts counts = problem_field_counts(writer->problem);
    put_one(writer, "field_written", index, 0);
    EACH_FIELD(field, counts, index)
        fill_field(writer, field, NULL, NAN);
}

bool writer_has_room(const Writer *writer, const State *state) {
    EACH_ROW(row)
        if (row->part == PART_STATE && PLACE_LAYOUTS[row->place].length &&
            state->counts.of[row->place] * row_width(row) >
                parallel_file_room(writer->file, row->name))
            return false;
    return true;
}

void writer_state(const Writer *writer, const State *state, double time, bool finished) {
    const Row *mark = table_row("resume_time");
    EACH_ROW(row) {
        if (row != mark)
            record_write_row(writer->file, writer->partition, state_record(state), row, 0);
        if (row->part == PART_STATE && row->place == PLACE_SITE)
            parallel_file_commit(writer->file);
    }
    record_write_identities(writer->file, writer->problem, PART_STATE, 0);
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        if (PLACE_LAYOUTS[place].length)
            put_one(writer, PLACE_LAYOUTS[place].length, 0, (double)state->counts.of[place]);
    parallel_file_verify(writer->file);
    put_one(writer, mark->name, 0, time);
    put_one(writer, "finished", 0, finished);
    parallel_file_commit(writer->file);
}

/* `tile` is the source's domain. The writer's grid repeats it a whole number of times. */
static void copy_field(const Writer *self, Field field, const Dataset *source, int source_set,
                       const Domain *tile) {
    const Row *row = field.row;
    const Field from = {row, source_set, field.layer};
    const Domain *domain = &self->problem->domain;
    const Variable variable = row_variable(row);
    const int planes = record_plane_count(row, domain);
    const int64_t width = record_plane_length(row, tile) / tile->n[2];
    double *plane = record_new_plane(tile);
    for (int p = ranks_share_start(planes, 0); p < ranks_share_start(planes, 1); p++) {
        dataset_read(source, &variable, record_plane(from, p % record_plane_count(row, tile)),
                     plane);
        const int64_t across = domain->n[0] / tile->n[0];
        for (int64_t line = 0; line < across * domain->n[2]; line++)
            parallel_file_put(self->file, row->name, 0,
                              record_plane_start(field, domain, p) + line * width, width,
                              plane + line / across % tile->n[2] * width);
    }
    free(plane);
    parallel_file_commit(self->file);
}

/* Interpolates the source's last field, first along y, and then in each plane. */
static void interpolate_field(const Writer *self, const Reader *source, Field field) {
    const Row *row = field.row;
    const Domain *from = &source->grid, *to = &self->problem->domain;
    const Variable variable = row_variable(row);
    int component = 2;
    while (component > CELL_CENTRED && !text_equal(row->name, VELOCITY_FIELDS[component]))
        component--;
    Vec shift = vec(0.5, 0.5, 0.5);
    if (component != CELL_CENTRED)
        shift.at[component] = 0;
    double *plane = record_new_plane(from), *sum = record_new_plane(from),
           *values = record_new_plane(to);
    for (int y = ranks_share_start(to->n[1], 0); y < ranks_share_start(to->n[1], 1); y++) {
        Cubic along[3];
        cubics_at(from, component, vec(0, (y + shift.y) * to->spacing, 0), along);
        for (int j = 0; j < 4; j++) {
            dataset_read(
                &source->file, &variable,
                record_plane((Field){row, source->last_fields, field.layer}, along[1].index[j]),
                plane);
            for (int64_t i = 0; i < record_plane_length(row, from); i++)
                sum[i] = (j ? sum[i] : 0) + along[1].weight[j] * plane[i];
        }
        for (int i = 0; i < to->n[0] * to->n[2]; i++) {
            const int x = i % to->n[0], z = i / to->n[0];
            cubics_at(from, component, vec_scale(to->spacing, vec_add(shift, vec(x, y, z))), along);
            values[i] = 0;
            for (int k = 0; k < 16; k++)
                values[i] += along[2].weight[k / 4] * along[0].weight[k % 4] *
                             sum[along[2].index[k / 4] * from->n[0] + along[0].index[k % 4]];
        }
        parallel_file_put(self->file, row->name, 0, record_plane_start(field, to, y),
                          record_plane_length(row, to), values);
    }
    FREE_ALL(plane, sum, values);
    parallel_file_commit(self->file);
}

/* Frame `index` may have other cells in its slots than the writer's problem has. */
static void copy_frame(const Writer *writer, const Dataset *source, int index) {
    Problem at_frame = *writer->problem;
    at_frame.cells = NEW(Cell, at_frame.cell_count);
    COPY(at_frame.cells, writer->problem->cells, at_frame.cell_count);
    record_read_identities(source, &at_frame, index);
    Partition partition = partition_in_blocks(&at_frame);
    Frame frame = frame_new(partition.own);
    record_read(source, &partition, frame_record(&frame), index);
    writer_frame(&(Writer){writer->file, &at_frame, &partition}, &frame, index);
    frame_free(&frame);
    partition_free(&partition);
    free(at_frame.cells);
}

void writer_copy_records(const Writer *writer, const Dataset *source, int frames, int field_sets) {
    const FieldCounts counts = problem_field_counts(writer->problem);
    for (int f = 0; f < field_sets; f++) {
        EACH_FIELD(field, counts, f)
            copy_field(writer, field, source, f, &writer->problem->domain);
        writer_mark_fields(writer, f, record_read_mark(source, f));
    }
    for (int f = 0; f < frames; f++)
        copy_frame(writer, source, f);
}

/* A fluid that has been replaced starts from the frame's mean profile. */
static void save_field(const Writer *self, Field field, const Frame *frame, const Reader *source) {
    const char *name = field.row->name;
    if (!reader_has_field(source, field))
        fill_field(self, field,
                   text_equal(name, "u")   ? frame->mean_u
                   : text_equal(name, "w") ? frame->mean_w
                                           : NULL,
                   field.row->fallback);
    else if (source->grid.spacing != self->problem->domain.spacing)
        interpolate_field(self, source, field);
    else
        copy_field(self, field, &source->file, source->last_fields, &source->grid);
}

void writer_save(const char *path, const char *name, const Scene *scene, const Reader *source) {
    const WriterPlan plan = {
        &scene->state, source && source->last_fields != NO_FIELDS &&
                           (source->stored.of[FIELD_FLUID] > 0 || scene_has_solute_fields(scene))};
    const Writer self = writer_create(path, name, scene, plan);
    if (plan.field_count > 0) {
        const FieldCounts counts = problem_field_counts(&scene->problem);
        EACH_FIELD(field, counts, 0)
            save_field(&self, field, &scene->frame, source);
        save_field(&self, record_modes(), &scene->frame, source);
        writer_mark_fields(&self, 0, record_read_mark(&source->file, source->last_fields));
    }
    writer_frame(&self, &scene->frame, 0);
    writer_state(&self, &scene->state, scene->frame.time, true);
    parallel_file_close(self.file);
}

#include "scene/record_file.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Items that are not contiguous doubles pass through a buffer of this many numbers. */
enum { CHUNK = 1024 };

void record_open(Dataset *file, const char *path, const char *name) {
    dataset_open(file, path, name, "scene", SCENE_FORMAT_VERSION);
    const Variable mark = table_variable("frame_sites");
    file->variant = dataset_has(file, &mark) ? VARIANT_COMPACT : VARIANT_EXACT;
}

bool file_has_row(const Dataset *file, const Row *row) {
    const Variable variable = row_variable(row);
    return row->format <= file->version && row_is_in(row, (Variant)file->variant) &&
           (!row->optional || dataset_has(file, &variable));
}

static bool is_double_array(const Items *items) {
    return items->row->type != TYPE_INTEGER && items->stride == items->size;
}

/* The slab of `count` items from `first`, along the row's first axis after any time axis. The count
 * is explicit because a list may be shorter than its dimension. */
static Slab slab_of(const Row *row, int index, int64_t first, int64_t count) {
    const int axis = row->part == PART_FRAME;
    Slab slab = axis ? slab_at(index) : WHOLE;
    if (row->place != PLACE_SECTION && !place_is_single(row->place)) {
        slab.start[axis] = first;
        slab.count[axis] = count;
    }
    return slab;
}

static double *doubles_at(const Items *items, int64_t first) {
    return (double *)(void *)(items->first + (size_t)first * items->size);
}

/* Packing may round a value at the end of its range to just beyond it. */
static double within_range(const Row *row, double value, double rounding) {
    const double nearest = clamp(value, row->range.least, row->range.most);
    return row->range.least < row->range.most && fabs(value - nearest) <= rounding ? nearest
                                                                                   : value;
}

static void read_range(const Dataset *file, const Items *items, int index, LocalRange range) {
    const Row *row = items->row;
    const Variable variable = row_variable(row);
    const double rounding = dataset_rounding(file, &variable);
    for (int64_t done = 0, count; done < range.count; done += count) {
        double buffer[CHUNK];
        double *values = is_double_array(items) ? doubles_at(items, range.in_own) : buffer;
        count = is_double_array(items) || range.count - done < CHUNK ? range.count - done : CHUNK;
        dataset_read(file, &variable, slab_of(row, index, range.in_whole + done, count), values);
        for (int64_t i = 0; row->type != TYPE_VECTOR && i < count; i++) {
            const double value = within_range(row, values[i], rounding);
            row_check(row, value, file->name);
            items_set(items, range.in_own + done + i, value);
        }
    }
}

void record_read_row(const Dataset *file, const Partition *partition, Record record, const Row *row,
                     int index) {
    const Items items = record_items(record, row);
    if (items_length(&items) == 0 || !row_is_in(row, (Variant)file->variant))
        return;
    if (!file_has_row(file, row)) {
        items_reset(&items, 0);
        return;
    }
    for (LocalRange range = {0}; partition_next(partition, &items, &range);)
        read_range(file, &items, index, range);
}

void record_write_row(ParallelFile *file, const Partition *partition, Record record, const Row *row,
                      int index) {
    const Items items = record_items(record, row);
    if (items_length(&items) == 0 || parallel_file_room(file, row->name) == 0 ||
        (!ranks_is_root() && (!partition || !place_is_divided(row->place))))
        return;
    const int64_t width = row_width(row);
    for (LocalRange range = {0}; partition_next(partition, &items, &range);)
        for (int64_t done = 0, count; done < width * range.count; done += count) {
            double buffer[CHUNK];
            count = width * range.count - done < CHUNK ? width * range.count - done : CHUNK;
            for (int64_t i = 0; !is_double_array(&items) && i < count; i++)
                buffer[i] = items_get(&items, range.in_own + done + i);
            parallel_file_put(file, row->name, index, width * range.in_whole + done, count,
                              is_double_array(&items) ? doubles_at(&items, range.in_own) + done
                                                      : buffer);
        }
}

void record_read(const Dataset *file, const Partition *partition, Record record, int index) {
    EACH_ROW(row)
        record_read_row(file, partition, record, row, index);
}

void record_write(ParallelFile *file, const Partition *partition, Record record, int index) {
    EACH_ROW(row)
        record_write_row(file, partition, record, row, index);
}

static double read_mark(const Dataset *file, const char *name, int field_set) {
    const Variable variable = table_variable(name);
    return file_has_row(file, table_row(name)) ? dataset_read_one(file, &variable, field_set) : NAN;
}

FieldMark record_read_mark(const Dataset *file, int field_set) {
    return (FieldMark){read_mark(file, "field_time", field_set),
                       read_mark(file, "field_gradient", field_set),
                       read_mark(file, "field_pressure_level", field_set)};
}

int record_plane_count(const Row *row, const Domain *domain) {
    return row->place == PLACE_GRID    ? domain->n[1]
           : row->place == PLACE_MODES ? table_pressure_rows(domain)
                                       : 0;
}

int64_t record_plane_length(const Row *row, const Domain *domain) {
    const int64_t nx = domain->n[0];
    return (row->place == PLACE_GRID ? nx : 2 * (nx / 2 + 1)) * domain->n[2];
}

/* The index of the dimension y, which z and x follow. */
static int dimension_of_y(Field field) {
    return field.row->place != PLACE_GRID ? 0 : field.row->axes[3] ? 2 : 1;
}

Slab record_field(Field field) {
    return dimension_of_y(field) == 2 ? (Slab){{field.set, field.layer}, {1, 1}}
                                      : slab_at(field.set);
}

void record_narrow(Field field, Slab *slab, int axis, int index) {
    const int dimension = dimension_of_y(field) + (const int[]){2, 0, 1}[axis];
    slab->start[dimension] = index;
    slab->count[dimension] = 1;
}

Slab record_rows(Field field, int plane, int first, int count) {
    Slab slab = record_field(field);
    record_narrow(field, &slab, 1, plane);
    slab.start[dimension_of_y(field) + 1] = first;
    slab.count[dimension_of_y(field) + 1] = count;
    return slab;
}

int64_t record_plane_start(Field field, const Domain *domain, int plane) {
    return (((int64_t)field.set * field.layers + field.layer) * domain->n[1] + plane) *
           record_plane_length(field.row, domain);
}

double *record_new_plane(const Domain *domain) {
    return NEW(double, (int64_t)(domain->n[0] + 2) * domain->n[2]);
}

void record_read_identities(const Dataset *file, Problem *problem, int index) {
    if (problem_counts(problem).of[PLACE_SLOT] == 0)
        return;
    const Row *row = table_row("identity");
    const Variable variable = row_variable(row);
    double *values = NEW(double, problem->cell_count);
    dataset_read(file, &variable, slab_at(index), values);
    for (int c = 0; c < problem->cell_count; c++) {
        row_check(row, values[c], file->name);
        problem->cells[c].identity = (int)values[c];
    }
    free(values);
}

/* Fills a row's items of the vacant slots, which are assigned to the ranks round-robin. */
static void blank_vacant(ParallelFile *file, const Problem *problem, const Row *row, int index) {
    double blank[CHUNK];
    for (int i = 0; i < CHUNK; i++)
        blank[i] = row->type == TYPE_INTEGER ? row->fallback : NAN;
    int64_t first = 0;
    for (int c = 0; c < problem->cell_count; c++) {
        const int64_t count =
            (int64_t)row_width(row) * place_count_in_cell(row->place, &problem->cells[c]);
        const bool writes_here =
            problem->cells[c].identity == VACANT && c % ranks_count() == ranks_this();
        for (int64_t done = 0; writes_here && done < count; done += CHUNK)
            parallel_file_put(file, row->name, index, first + done,
                              count - done < CHUNK ? count - done : CHUNK, blank);
        first += count;
    }
}

void record_write_identities(ParallelFile *file, const Problem *problem, Part part, int index) {
    if (problem_counts(problem).of[PLACE_SLOT] == 0)
        return;
    for (int c = 0; part == PART_FRAME && ranks_is_root() && c < problem->cell_count; c++)
        parallel_file_put(file, "identity", index, c, 1, &(double){problem->cells[c].identity});
    EACH_ROW(row)
        if (row->part == part && place_is_of_cells(row->place) &&
            parallel_file_room(file, row->name) > 0)
            blank_vacant(file, problem, row, index);
}

#include "fluid/fields.h"

#include "base/memory.h"

/* Allocates this rank's part of a plane, of values or of modes. */
static double *new_part(const Fluid *fluid) {
    return NEW(double, fluid->grid.stride[1] + fluid->fourier.row);
}

/* The row of the stored pressure for a plane of p (field 0) or of q (field 1), or -1 if none. */
static int pressure_row(const Grid *grid, int field, int y) {
    const int rows = grid->n[1];
    return field == 0 ? y : field == 1 && (y == 0 || y == rows - 1) ? rows + (y > 0) : -1;
}

/* Leaves p and q ready for fourier_get. */
static void pressure_from_modes(Fluid *fluid, double *part) {
    Fourier *fourier = &fluid->fourier;
    for (int s = 0; s < 3 * fluid->grid.n[1]; s++) {
        const int row = pressure_row(&fluid->grid, s % 3, s / 3);
        if (row >= 0)
            direct_get_pressure(&fluid->direct, row, part);
        for (int i = 0; i < 2 * fourier->kx.count * fourier->kz.count; i++)
            fourier_modes(fourier, s % 3, s / 3)[i] = row >= 0 ? (real)part[i] : 0;
    }
    fourier_backward(fourier);
}

/* Files hold the pressure as modes, whichever solver made it. */
static void pressure_to_pcg(Fluid *fluid, double *part) {
    pressure_from_modes(fluid, part);
    for (int y = 0; y < fluid->grid.n[1]; y++) {
        fourier_get(&fluid->fourier, 0, y, fluid->pcg->p + grid_index(&fluid->grid, 0, y, 0));
        fourier_get(&fluid->fourier, 1, y, fluid->pcg->q + grid_index(&fluid->grid, 0, y, 0));
    }
    pcg_fill_halos(fluid->pcg);
}

static void pressure_from_pcg(Fluid *fluid, double *part) {
    const Grid *grid = &fluid->grid;
    Fourier *fourier = &fluid->fourier;
    for (int s = 0; s < 3 * grid->n[1]; s++)
        fourier_put(fourier, s % 3, s / 3,
                    (s % 3 ? fluid->pcg->q : fluid->pcg->p) + grid_index(grid, 0, s / 3, 0));
    fourier_forward(fourier);
    for (int s = 0; s < 3 * grid->n[1]; s++) {
        const int row = pressure_row(grid, s % 3, s / 3);
        for (int i = 0; i < 2 * fourier->kx.count * fourier->kz.count; i++)
            part[i] = fourier_modes(fourier, s % 3, s / 3)[i] / (2.0 * grid->n[0] * grid->n[2]);
        if (row >= 0)
            direct_set_pressure(&fluid->direct, row, part);
    }
}

/* An array in a file, as planes of rows. The ranks in a line along x have the same rows, and divide
 * the columns. */
typedef struct {
    Field field;
    Span rows;
    int units, per_unit; /* of the columns, which are divided among ranks in whole units */
} Table;

static Table table_of(const Fluid *fluid, Field field) {
    const Grid *grid = &fluid->grid;
    return field.row->place == PLACE_GRID ? (Table){field, grid->own[2], grid->n[0], 1}
                                          : (Table){field, fluid->fourier.kx, grid->n[2], 2};
}

static Span columns_of(const Grid *grid, const Table *table, int part) {
    const Span span = span_part(table->units, grid->parts[0], part);
    return (Span){span.first * table->per_unit, span.count * table->per_unit};
}

static void read_rows(const Dataset *file, const Table *table, int plane, double *rows) {
    const Variable variable = row_variable(table->field.row);
    dataset_read(file, &variable,
                 record_rows(table->field, plane, table->rows.first, table->rows.count), rows);
}

typedef void PlaneSink(Fluid *fluid, void *context, int plane, const double *part);

/* Short reads from a file are slow. So each rank of the line reads whole rows of one plane, and the
 * ranks exchange the pieces. */
static void read_table(Fluid *fluid, const Dataset *file, Table table, PlaneSink *sink,
                       void *context) {
    const Grid *grid = &fluid->grid;
    const int line = grid->parts[0], planes = record_plane_count(table.field.row, &fluid->domain);
    const ptrdiff_t height = table.rows.count, width = (ptrdiff_t)table.units * table.per_unit,
                    part_size = height * columns_of(grid, &table, grid->part[0]).count;
    double *rows = NEW(double, height *width), *sorted = NEW(double, height *width),
           *parts = NEW(double, line *part_size);
    Message *sends = NEW(Message, line), *receives = NEW(Message, line);
    for (int first = 0; first < planes; first += line) {
        const bool reads = first + grid->part[0] < planes;
        if (reads)
            read_rows(file, &table, first + grid->part[0], rows);
        for (int r = 0; r < line; r++) {
            const Span columns = columns_of(grid, &table, r);
            const int rank = grid_rank(grid, r, grid->part[2]);
            double *piece = sorted + height * columns.first;
            for (ptrdiff_t i = 0; i < height; i++)
                COPY(piece + i * columns.count, rows + i * width + columns.first, columns.count);
            sends[r] =
                (Message){rank, piece, reads * (size_t)(height * columns.count) * sizeof *piece};
            receives[r] = (Message){rank, parts + r * part_size,
                                    (first + r < planes) * (size_t)part_size * sizeof *parts};
        }
        ranks_exchange(sends, line, receives, line);
        for (int r = 0; r < line && first + r < planes; r++)
            sink(fluid, context, first + r, parts + r * part_size);
    }
    FREE_ALL(rows, sorted, parts, sends, receives);
}

static void put_part(const Fluid *fluid, ParallelFile *file, Table table, int plane,
                     const double *part) {
    const Span columns = columns_of(&fluid->grid, &table, fluid->grid.part[0]);
    const int64_t start = record_plane_start(table.field, &fluid->domain, plane);
    for (int64_t i = 0; i < table.rows.count; i++)
        parallel_file_put(file, table.field.row->name, 0,
                          start + (table.rows.first + i) * table.units * table.per_unit +
                              columns.first,
                          columns.count, part + i * columns.count);
}

static void store_values(Fluid *fluid, void *field, int y, const double *part) {
    const Grid *grid = &fluid->grid;
    for (int z = 0; z < grid->own[2].count; z++)
        for (int x = 0; x < grid->own[0].count; x++)
            ((real *)field)[grid_index(grid, x, y, z)] = (real)*part++;
}

void fields_read(Fluid *fluid, const Dataset *file, Field stored, real *field) {
    read_table(fluid, file, table_of(fluid, stored), store_values, field);
}

void fields_fill_plane(const Fluid *fluid, real *field, int y, double value) {
    const Grid *grid = &fluid->grid;
    for (int z = 0; z < grid->own[2].count; z++)
        for (int x = 0; x < grid->own[0].count; x++)
            field[grid_index(grid, x, y, z)] = (real)value;
}

static void store_modes(Fluid *fluid, void *context, int row, const double *part) {
    (void)context;
    direct_set_pressure(&fluid->direct, row, part);
}

void fields_read_pressure(Fluid *fluid, const Dataset *file) {
    double *part = new_part(fluid);
    if (file)
        read_table(fluid, file, table_of(fluid, record_modes()), store_modes, NULL);
    if (fluid->pcg)
        pressure_to_pcg(fluid, part);
    free(part);
}

static void put_plane(const Fluid *fluid, ParallelFile *file, Table table, int y, const real *plane,
                      double *part) {
    const Grid *grid = &fluid->grid;
    for (int z = 0; z < grid->own[2].count; z++)
        for (int x = 0; x < grid->own[0].count; x++)
            part[z * grid->own[0].count + x] = plane[grid_index(grid, x, 0, z)];
    put_part(fluid, file, table, y, part);
}

void fields_write(const Fluid *fluid, ParallelFile *file, Field stored, const real *field) {
    double *part = new_part(fluid);
    for (int y = 0; y < fluid->grid.n[1]; y++)
        put_plane(fluid, file, table_of(fluid, stored), y,
                  field + grid_index(&fluid->grid, 0, y, 0), part);
    free(part);
    parallel_file_commit(file);
}

void fields_write_pressure(Fluid *fluid, ParallelFile *file, int index) {
    const Table table = table_of(fluid, (Field){table_row("p"), index, 0, 1});
    double *part = new_part(fluid);
    if (fluid->pcg)
        pressure_from_pcg(fluid, part);
    pressure_from_modes(fluid, part);
    for (int y = 0; y < fluid->grid.n[1]; y++) {
        fourier_get(&fluid->fourier, 0, y, fluid->plane);
        put_plane(fluid, file, table, y, fluid->plane, part);
    }
    free(part);
    parallel_file_commit(file);
}

void fields_write_pressure_modes(const Fluid *fluid, ParallelFile *file) {
    const Table table = table_of(fluid, record_modes());
    double *part = new_part(fluid);
    for (int row = 0; row < table_pressure_rows(&fluid->domain); row++) {
        direct_get_pressure(&fluid->direct, row, part);
        put_part(fluid, file, table, row, part);
    }
    free(part);
    parallel_file_commit(file);
}

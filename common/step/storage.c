#include "step/storage.h"

#include "fluid/fields.h"

static void add_fluid(Simulation *self) {
    const Fluid *fluid = self->fluid;
    const Grid *grid = &fluid->grid;
    State *state = &self->state;
    size_t pressure_bytes = 0;
    state->u = fluid->velocity.of[0] - grid->origin;
    state->v = fluid->velocity.of[1] - grid->origin;
    state->w = fluid->velocity.of[2] - grid->origin;
    state->pressure = fluid_pressure_state(fluid, &pressure_bytes);
    Counts counts = state->counts;
    counts.of[PLACE_GRID] = (grid->size + LANES) * (int64_t)sizeof(real);
    counts.of[PLACE_MODES] = (int64_t)pressure_bytes;
    state_resize(state, counts);
}

/* Returns the row's field if the row is a grid field of the state, and else null. */
static real *field_of(const Simulation *self, const Row *row) {
    const Items items = record_items(state_record(&self->state), row);
    return row->place == PLACE_GRID && items.count > 0
               ? (real *)(void *)items.first + self->fluid->grid.origin
               : NULL;
}

void storage_load(Simulation *simulation, Scene *scene, Reader *reader) {
    Fluid *fluid = simulation->fluid;
    simulation->state = scene->state;
    scene->state = (State){0};
    add_fluid(simulation);
    simulation->state.time = scene->frame.time;
    EACH_ROW(row) {
        real *field = field_of(simulation, row);
        const bool stored = field && reader && reader_has_field(reader, (Field){row});
        if (stored)
            fields_read(fluid, &reader->file, (Field){row, reader->last_fields, 0, 1}, field);
        for (int y = 0; field && !stored && y < fluid->grid.n[1]; y++)
            fields_fill_plane(fluid, field, y,
                              field == fluid->velocity.of[0]   ? scene->frame.mean_u[y]
                              : field == fluid->velocity.of[2] ? scene->frame.mean_w[y]
                                                               : row->fallback);
    }
    drive_place_images(&simulation->drive, &simulation->state, 0);
    fluid->domain.images.offset = simulation->state.fluid_offset;
    fluid_fill_halos(fluid, fluid->velocity);
    drive_walls_at(&simulation->drive, simulation->state.time);
    fields_read_pressure(fluid, reader && reader->has_pressure_modes ? &reader->file : NULL);
}

FieldMark storage_write_fields(Simulation *simulation, const Writer *writer, int index) {
    EACH_ROW(row)
        if (field_of(simulation, row))
            fields_write(simulation->fluid, writer->file, (Field){row, index, 0, 1},
                         field_of(simulation, row));
    if (simulation->solutes)
        solutes_write_fields(simulation->solutes, writer->file, index);
    fields_write_pressure(simulation->fluid, writer->file, index);
    return (FieldMark){simulation->state.time,
                       drive_gradient(&simulation->drive, &simulation->state),
                       opening_flows_pressure_level(&simulation->openings, &simulation->state)};
}

void storage_write_state(const Simulation *simulation, const Writer *writer, bool finished) {
    fields_write_pressure_modes(simulation->fluid, writer->file);
    writer_state(writer, &simulation->state, simulation->state.time, finished);
}

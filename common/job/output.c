#include "job/output.h"

#include "fluid/fields.h"

static void write_frame(const Dataset *file, Simulation *simulation, int index) {
    const Cells *cells = &simulation->cells;
    Frame *frame = &simulation->scene->frame;
    frame->time = simulation->time;
    fields_summarise(simulation->fluid, frame);
    tether_summarise(&simulation->tether, domain_flow_direction(&simulation->scene->domain), frame);
    cells_gather(cells, cells->position, frame->position);
    cells_gather(cells, cells->velocity, frame->velocity);
    if (ranks_is_root())
        writer_frame(file, simulation->scene, index);
}

/* Their time marks them as whole, so it goes last. */
static void write_fields(const Dataset *file, Simulation *simulation, int index) {
    fields_write(simulation->fluid, file, index);
    if (ranks_is_root()) {
        dataset_flush(file);
        dataset_write_one(file, &FIELD_TIME, index, simulation->time);
        dataset_flush(file);
    }
}

/* It follows the frame, whose velocities it stores again, unrounded. */
static void write_resume(const Dataset *file, Simulation *simulation) {
    Scene *scene = simulation->scene;
    fields_write_pressure_modes(simulation->fluid, file);
    cells_gather(&simulation->cells, simulation->cells.base, scene->base);
    tether_gather(&simulation->tether, &simulation->fluid->grid, &scene->wall);
    if (ranks_is_root())
        writer_resume(file, scene);
}

static bool is_due(const Schedule *schedule, double time) {
    return schedule->next < schedule->count - 1 && time_same(time, schedule_next_time(schedule));
}

void record_due(Journal *journal, Simulation *simulation) {
    if (is_due(&journal->fields, simulation->time))
        write_fields(&journal->file, simulation, journal->fields.next++);
    if (is_due(&journal->frames, simulation->time)) {
        write_frame(&journal->file, simulation, journal->frames.next++);
        if (ranks_is_root())
            journal_publish(journal);
    }
}

/* The index for a record of this time, which may have been made already. */
static int take_index(Schedule *schedule, double time) {
    Schedule before = *schedule;
    before.next--;
    if (before.next < 0 || !time_same(time, schedule_next_time(&before)))
        schedule->next++;
    return schedule->next - 1;
}

void record_last(Journal *journal, Simulation *simulation) {
    write_fields(&journal->file, simulation, take_index(&journal->fields, simulation->time));
    write_frame(&journal->file, simulation, take_index(&journal->frames, simulation->time));
    write_resume(&journal->file, simulation);
    if (ranks_is_root())
        journal_publish(journal);
}

void record_checkpoint(Journal *journal, Simulation *simulation) {
    Output output = {0};
    Dataset file = {0};
    if (ranks_is_root())
        file = journal_begin_checkpoint(journal, simulation->scene, &output);
    write_fields(&file, simulation, 0);
    write_frame(&file, simulation, 0);
    write_resume(&file, simulation);
    if (ranks_is_root())
        journal_end_checkpoint(&file, &output);
}

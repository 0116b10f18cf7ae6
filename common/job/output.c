#include "job/output.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "step/storage.h"

static Extent written(const Recording *self) {
    return (Extent){self->frames.next, self->fields.next};
}

Recording output_open(const Job *job, const RunKey *key, Simulation *simulation, const Scene *scene,
                      double start, bool resumed) {
    Recording self = {job,
                      key,
                      simulation,
                      scene,
                      schedule_new(start, job->every, job->end),
                      schedule_new(start, job->fields_every, job->end)};
    if (resumed) {
        schedule_skip_to(&self.frames, simulation->state.time);
        schedule_skip_to(&self.fields, simulation->state.time);
    }
    self.file = (OutputFile){job, scene, &simulation->state, key, self.frames.count, self.fields};
    output_file_open(&self.file, written(&self));
    return self;
}

void output_close(Recording *recording) {
    frame_free(&recording->frame);
    free(recording->held_fields);
    output_file_close(&recording->file);
}

double output_next_time(const Recording *recording) {
    return fmin(schedule_next_time(&recording->frames), schedule_next_time(&recording->fields));
}

void output_write_present(Recording *recording, const Writer *writer, Extent at, bool with_frame) {
    Simulation *simulation = recording->simulation;
    writer_mark_fields(writer, at.fields, storage_write_fields(simulation, writer, at.fields));
    if (with_frame) {
        simulation_describe(simulation, &recording->frame);
        writer_frame(writer, &recording->frame, at.frames);
    }
    storage_write_state(simulation, writer, recording->is_finished);
}

static bool is_due(const Schedule *schedule, double time) {
    return schedule->next < schedule->count - 1 && time_same(time, schedule_next_time(schedule));
}

void output_hold_due(Recording *recording) {
    Simulation *simulation = recording->simulation;
    const Writer *writer = &recording->file.writer;
    if (is_due(&recording->fields, simulation->state.time)) {
        RESERVE(recording->held_fields, recording->held_capacity, recording->held.fields + 1);
        recording->held_fields[recording->held.fields++] =
            storage_write_fields(simulation, writer, recording->fields.next++);
    }
    if (is_due(&recording->frames, simulation->state.time)) {
        simulation_describe(simulation, &recording->frame);
        writer_hidden_frame(writer, &recording->frame, recording->frames.next++);
        simulation_restart_clocks(simulation, false);
        recording->held.frames++;
    }
    timing_charge(&simulation->timing, TIMER_OUTPUT);
}

void output_release(Recording *recording) {
    const Writer *writer = &recording->file.writer;
    const Extent held = recording->held;
    for (int f = 0; f < held.fields; f++)
        writer_mark_fields(writer, recording->fields.next - held.fields + f,
                           recording->held_fields[f]);
    if (held.frames > 0) {
        writer_show_frames(writer, recording->frames.next);
        output_file_publish(&recording->file);
    }
    recording->held = (Extent){0};
    timing_charge(&recording->simulation->timing, TIMER_OUTPUT);
}

void output_drop(Recording *recording) {
    recording->frames.next -= recording->held.frames;
    for (int f = 0; f < recording->held.fields; f++)
        writer_blank_fields(&recording->file.writer, --recording->fields.next);
    recording->held = (Extent){0};
}

/* Whether the schedule's last recorded time is `time`. */
static bool has_time(Schedule schedule, double time) {
    return --schedule.next >= 0 && time_same(time, schedule_next_time(&schedule));
}

void output_last(Recording *recording) {
    const double time = recording->simulation->state.time;
    const bool with_frame = !has_time(recording->frames, time);
    output_file_fit_state(&recording->file, written(recording));
    /* The state's pressure comes from writing the fields, so they are written in any case. */
    recording->fields.next += !has_time(recording->fields, time);
    output_write_present(recording, &recording->file.writer,
                         (Extent){recording->frames.next, recording->fields.next - 1}, with_frame);
    recording->frames.next += with_frame;
    if (recording->job->to_file)
        parallel_file_sync(recording->file.writer.file);
    output_file_publish(&recording->file);
}

void output_sync(Recording *recording) {
    if (recording->frames.next == 0 && recording->fields.next == 0)
        return;
    parallel_file_sync(recording->file.writer.file);
    output_file_publish(&recording->file);
}

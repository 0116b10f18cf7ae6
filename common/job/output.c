#include "job/output.h"

#include "base/numbers.h"
#include "step/storage.h"

static Extent written(const Recording *self) {
    return (Extent){self->frames.next, self->fields.next};
}

Recording output_open(const Job *job, const RunKey *key, Simulation *simulation, Scene *scene,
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
    if (ranks_is_root()) {
        self.file = output_file_open(
            job, scene, key, (Extent){self.frames.count, self.fields.count}, written(&self));
    } else {
        frame_free(&scene->frame);
        state_free(&scene->state);
    }
    return self;
}

void output_close(Recording *recording) {
    frame_free(&recording->own);
    for (int f = 0; f < MOST_HELD; f++)
        frame_free(&recording->held_frames[f]);
    if (ranks_is_root())
        output_file_close(&recording->file);
}

double output_next_time(const Recording *recording) {
    return fmin(schedule_next_time(&recording->frames), schedule_next_time(&recording->fields));
}

static void write_shares(Recording *self, const Frame *own, const Dataset *file, int index) {
    division_gather(&self->simulation->division, frame_record(own),
                    frame_record(&self->scene->frame));
    if (ranks_is_root())
        writer_frame(file, &self->scene->frame, index);
}

void output_write_frame(Recording *recording, const Dataset *file, int index) {
    simulation_describe(recording->simulation, &recording->own);
    write_shares(recording, &recording->own, file, index);
}

void output_write_fields(Recording *recording, const Dataset *file, int index) {
    storage_write_fields(recording->simulation, file, index);
    if (ranks_is_root())
        writer_field_time(file, index, recording->simulation->state.time);
}

static bool is_due(const Schedule *schedule, double time) {
    return schedule->next < schedule->count - 1 && time_same(time, schedule_next_time(schedule));
}

void output_hold_due(Recording *recording) {
    Simulation *simulation = recording->simulation;
    if (is_due(&recording->fields, simulation->state.time)) {
        storage_write_fields(simulation, &recording->file.dataset, recording->fields.next++);
        recording->held_field_times[recording->held.fields++] = simulation->state.time;
    }
    if (is_due(&recording->frames, simulation->state.time)) {
        simulation_describe(simulation, &recording->held_frames[recording->held.frames++]);
        simulation_restart_clocks(simulation, false);
        recording->frames.next++;
    }
    timing_charge(&simulation->timing, STAGE_OUTPUT);
}

void output_release(Recording *recording) {
    const Dataset *file = &recording->file.dataset;
    const Extent held = recording->held;
    for (int f = 0; f < held.fields && ranks_is_root(); f++)
        writer_field_time(file, recording->fields.next - held.fields + f,
                          recording->held_field_times[f]);
    for (int f = 0; f < held.frames; f++)
        write_shares(recording, &recording->held_frames[f], file,
                     recording->frames.next - held.frames + f);
    if (held.frames > 0 && ranks_is_root())
        output_file_publish(&recording->file);
    recording->held = (Extent){0};
    timing_charge(&recording->simulation->timing, STAGE_OUTPUT);
}

void output_drop(Recording *recording) {
    recording->frames.next -= recording->held.frames;
    recording->fields.next -= recording->held.fields;
    recording->held = (Extent){0};
}

/* Whether the last one that is recorded is of this time. */
static bool has_time(Schedule schedule, double time) {
    return --schedule.next >= 0 && time_same(time, schedule_next_time(&schedule));
}

void output_last(Recording *recording) {
    const Dataset *file = &recording->file.dataset;
    const double time = recording->simulation->state.time;
    storage_gather(recording->simulation, recording->scene);
    if (ranks_is_root())
        output_file_fit_state(&recording->file, written(recording));
    /* The state's pressure comes from writing the fields, so they are written in any case. */
    recording->fields.next += !has_time(recording->fields, time);
    output_write_fields(recording, file, recording->fields.next - 1);
    if (!has_time(recording->frames, time))
        output_write_frame(recording, file, recording->frames.next++);
    storage_write_state(recording->simulation, file, recording->scene);
    if (ranks_is_root())
        output_file_publish(&recording->file);
}

void output_sync(Recording *recording) {
    if (ranks_is_root() && (recording->frames.next > 0 || recording->fields.next > 0)) {
        output_file_publish(&recording->file);
        stream_sync(recording->job->output_path);
    }
}

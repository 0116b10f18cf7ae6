/* The reports on how cells move. */
#include "reports/reports.h"

#include <stdlib.h>

#include "analysis/episodes.h"

typedef void TrackWriter(Table *table, const Track *track, const Episodes *episodes);

static void write_each_track(Trajectory *trajectory, Table *table, double contact_distance,
                             TrackWriter *write_track) {
    Tracks tracks = track_cells(trajectory, contact_distance);
    Episodes episodes = {0};
    for (const Track *track = tracks.all; track < tracks.all + tracks.count; track++) {
        episodes_find(track, contact_distance, &episodes);
        write_track(table, track, &episodes);
    }
    free(episodes.all);
    tracks_free(&tracks);
}

static void write_events(Table *table, const Track *track, const Episodes *episodes) {
    for (int64_t e = 0; e < episodes->count; e++) {
        TABLE_NUMBERS(table, track->identity);
        table_text(table, EVENT_NAMES[episodes->all[e].event]);
        TABLE_ROW(table, episodes->all[e].start, episodes->all[e].end);
    }
}

void report_events(Trajectory *trajectory, Table *table) {
    table_header(table, "cell event start_us end_us");
    write_each_track(trajectory, table, 2 * trajectory->problem->domain.spacing, write_events);
}

/* Writes the motion with the longest total duration, and its frequency averaged over that time. */
static void write_motion(Table *table, const Track *track, const Episodes *episodes) {
    double duration[EVENTS] = {0}, turns[EVENTS] = {0};
    for (int64_t e = 0; e < episodes->count; e++) {
        const Episode *episode = &episodes->all[e];
        duration[episode->event] += episode->end - episode->start;
        turns[episode->event] += (episode->end - episode->start) * episode->frequency;
    }
    Event longest = TUMBLING;
    for (Event event = TUMBLING; event < WALL_CONTACT; event++)
        longest = duration[event] > duration[longest] ? event : longest;
    TABLE_NUMBERS(table, track->identity);
    table_text(table, KIND_NAMES[track->kind]);
    table_text(table, duration[longest] > 0 ? EVENT_NAMES[longest] : "none");
    TABLE_ROW(table, duration[longest] > 0 ? turns[longest] / duration[longest] * IN_PER_S : 0);
}

void report_motion(Trajectory *trajectory, Table *table) {
    table_header(table, "cell kind motion frequency_1_s");
    write_each_track(trajectory, table, 0, write_motion);
}

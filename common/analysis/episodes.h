/* Divides a cell's track into episodes of each type of motion, as ib-analyze(1) defines them. */
#pragma once

#include "analysis/track.h"

typedef enum {
    TUMBLING,
    WOBBLING,
    TANK_TREADING,
    UNICYCLING,
    WALL_CONTACT,
    ROLLING,
    ADHERED,
    EVENTS
} Event;
extern const char *const EVENT_NAMES[EVENTS];

typedef struct {
    Event event;
    double start, end;
    double frequency; /* full turns, or periods of wobbling, per µs */
} Episode;

typedef struct {
    Episode *all;
    int64_t count, capacity;
} Episodes;

/* Replaces the contents of `episodes`, sorted by start time. Wall contact is a wall distance below
 * `contact_distance`. Only a platelet can unicycle. */
void episodes_find(const Track *track, double contact_distance, Episodes *episodes);

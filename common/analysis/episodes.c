#include "analysis/episodes.h"

#include "base/memory.h"

const char *const EVENT_NAMES[EVENTS] = {"tumbling",     "wobbling", "tank-treading", "unicycling",
                                         "wall-contact", "rolling",  "adhered"};

/* Below this angle, the short axis is nearer to the vorticity than to the shear plane. */
static const double UNICYCLING_ANGLE = M_PI / 4;

/* The tilt must retreat this far from an extreme for that to count as a reversal. */
static const double LEAST_SWING = 0.5 * M_PI / 180;

/* Wobbling is periodic: at least LEAST_SWINGS swings in a row agree within MOST_SWING_RATIO. That
 * excludes the random rocking of a platelet by passing cells. */
enum { LEAST_SWINGS = 4 };
static const double MOST_SWING_RATIO = 1.25;

/* The least rotation of the body in a tumble, and of the membrane around it in tank-treading. */
static const double LEAST_TURN = M_PI / 2;

/* A bound cell has adhered if it moves less than ADHERED_RANGE radii in LONGEST_PAUSE µs, or in
 * ADHERED_FRACTION of the time that it is bound. A shorter pause is part of rolling. */
static const double ADHERED_RANGE = 0.25, LONGEST_PAUSE = 5e5, ADHERED_FRACTION = 2.0 / 3;

/* A rolling cell is slower than this fraction of the plasma's speed at its height. */
static const double FASTEST_ROLLING = 0.5;

/* Consecutive moments of a track, both ends included. */
typedef struct {
    const TrackSample *first, *last;
} Range;

typedef double Getter(const TrackSample *moment);

static double tilt_of(const TrackSample *moment) {
    return moment->tilt;
}

static double phase_of(const TrackSample *moment) {
    return moment->phase;
}

static double vorticity_angle_of(const TrackSample *moment) {
    return moment->vorticity_angle;
}

static double wall_distance_of(const TrackSample *moment) {
    return moment->wall_distance;
}

static double is_held_of(const TrackSample *moment) {
    return moment->is_held;
}

/* Returns the time at which `read` gives `value`, interpolated between `before` and the next. */
static double crossing_time(const TrackSample *before, Getter *read, double value) {
    const double fraction = (value - read(before)) / (read(before + 1) - read(before));
    return before->time + fraction * (before[1].time - before->time);
}

static void add_episode(Episodes *episodes, Episode episode) {
    RESERVE(episodes->all, episodes->capacity, episodes->count + 1);
    episodes->all[episodes->count++] = episode;
}

/* A cell turns unevenly, so the frequency is measured over the last whole number of half turns, or
 * over the whole range if it has less than one. */
static double turning_frequency(Range range, Getter *angle) {
    const double end = angle(range.last), total = end - angle(range.first);
    const double span = fabs(total) < M_PI ? fabs(total) : M_PI * floor(fabs(total) / M_PI);
    if (span == 0)
        return 0;
    const TrackSample *before = range.last - 1;
    while (before > range.first && fabs(end - angle(before)) < span)
        before--;
    return span / (2 * M_PI *
                   (range.last->time - crossing_time(before, angle, end - copysign(span, total))));
}

/* Returns the next moment at which the tilt reverses, or `last` if there is none. */
static const TrackSample *next_reversal(const TrackSample *from, const TrackSample *last) {
    const TrackSample *extreme = from;
    double direction = 0;
    for (const TrackSample *m = from; m <= last; m++) {
        if (direction == 0 && fabs(m->tilt - from->tilt) > LEAST_SWING)
            direction = copysign(1, m->tilt - from->tilt);
        if (direction * (m->tilt - extreme->tilt) > 0)
            extreme = m;
        else if (direction * (extreme->tilt - m->tilt) > LEAST_SWING)
            return extreme;
    }
    return last;
}

/* In a tumble the long axis passes through the y direction, and the membrane turns with it. */
static bool is_tumble(const TrackSample *from, const TrackSample *to) {
    const double turn = to->tilt - from->tilt;
    return fabs(turn) >= LEAST_TURN && round(from->tilt / M_PI) != round(to->tilt / M_PI) &&
           (to->phase - from->phase) / turn > 0.5;
}

/* A range without tumbles, and the moments within it at which the tilt reverses. A swing is the
 * motion from one reversal to the next. */
typedef struct {
    Range whole;
    const TrackSample **reversals;
    int swings;
} Interval;

static bool are_alike(double a, double b) {
    return fabs(a) <= MOST_SWING_RATIO * fabs(b) && fabs(b) <= MOST_SWING_RATIO * fabs(a);
}

/* Counts the regular swings from `first` on. Each must match the one before in amplitude, and the
 * last one in the same direction in duration: forward and back need not take equally long. */
static int count_regular_swings(const Interval *interval, int first) {
    int count = 1;
    for (const TrackSample **r = interval->reversals + first + 1; first + count < interval->swings;
         r++, count++)
        if (!are_alike(r[1]->tilt - r[0]->tilt, r[0]->tilt - r[-1]->tilt) ||
            (count > 1 && !are_alike(r[1]->time - r[0]->time, r[-1]->time - r[-2]->time)))
            break;
    return count;
}

/* The frequency is measured over whole periods, or over the one swing if `count` is 1. */
static void add_wobbling(Episodes *episodes, const Interval *interval, int first, int count) {
    const TrackSample **r = interval->reversals + first;
    const int timed = count > 1 ? count - count % 2 : 1;
    add_episode(episodes, (Episode){WOBBLING, first == 0 ? interval->whole.first->time : r[0]->time,
                                    first + count == interval->swings ? interval->whole.last->time
                                                                      : r[count]->time,
                                    timed / (2 * (r[timed]->time - r[0]->time))});
}

/* Adds the tank-treading or wobbling of an interval. Fewer than LEAST_SWINGS swings count as
 * wobbling if they are all that the track has. */
static void add_between_tumbles(Episodes *episodes, const Interval *interval, Range track) {
    const TrackSample *first = interval->whole.first, *last = interval->whole.last;
    if (fabs(last->tread - first->tread) >= LEAST_TURN) {
        add_episode(episodes, (Episode){TANK_TREADING, first->time, last->time,
                                        turning_frequency(interval->whole, phase_of)});
        return;
    }
    for (int swing = 0; swing < interval->swings;) {
        const int count = count_regular_swings(interval, swing);
        const bool wobbles = count >= LEAST_SWINGS || (count == interval->swings &&
                                                       first == track.first && last == track.last);
        if (wobbles)
            add_wobbling(episodes, interval, swing, count);
        swing += wobbles ? count : 1;
    }
}

static void add_turning(Episodes *episodes, Range range, Range track) {
    const TrackSample **reversals =
        memory_new(range.last - range.first + 1, sizeof(const TrackSample *));
    Interval interval = {{range.first, range.first}, reversals, -1};
    for (const TrackSample *from = range.first, *to; from < range.last; from = to) {
        to = next_reversal(from, range.last);
        if (is_tumble(from, to)) {
            add_between_tumbles(episodes, &interval, track);
            add_episode(episodes, (Episode){TUMBLING, from->time, to->time,
                                            turning_frequency((Range){from, to}, tilt_of)});
            interval = (Interval){{to, to}, reversals, -1};
            continue;
        }
        if (from > interval.whole.first)
            reversals[++interval.swings] = from;
        interval.whole.last = to;
    }
    add_between_tumbles(episodes, &interval, track);
    free(reversals);
}

/* Returns the leading moments of `track` that are on the same side of `limit` as its first. */
static Range leading_range(Range track, Getter *read, double limit) {
    const TrackSample *last = track.first;
    while (last < track.last && (read(last + 1) < limit) == (read(track.first) < limit))
        last++;
    return (Range){track.first, last};
}

/* Adds the range `below` as an episode, extended to the times at which `read` crosses `limit`. */
static void add_below(Episodes *episodes, Event event, Range track, Range below, Getter *read,
                      double limit) {
    add_episode(episodes,
                (Episode){event,
                          below.first > track.first ? crossing_time(below.first - 1, read, limit)
                                                    : below.first->time,
                          below.last < track.last ? crossing_time(below.last, read, limit)
                                                  : below.last->time,
                          turning_frequency(below, phase_of)});
}

static void add_rolling(Episodes *episodes, Range range) {
    double distance = 0, free_distance = 0;
    for (const TrackSample *m = range.first; m < range.last; m++) {
        distance += vec_distance(m[1].place, m->place);
        free_distance += (m[1].time - m->time) * m->free_speed;
    }
    if (distance < FASTEST_ROLLING * free_distance)
        add_episode(episodes, (Episode){ROLLING, range.first->time, range.last->time});
}

static void add_bound(Episodes *episodes, Range bound, double radius) {
    const double least_duration =
        fmin(LONGEST_PAUSE, ADHERED_FRACTION * (bound.last->time - bound.first->time));
    const TrackSample *rolls_from = bound.first;
    for (const TrackSample *from = bound.first; from < bound.last; from++) {
        const TrackSample *to = from;
        while (to < bound.last && vec_distance(to[1].place, from->place) < ADHERED_RANGE * radius)
            to++;
        if (to->time - from->time < least_duration)
            continue;
        add_rolling(episodes, (Range){rolls_from, from});
        if (from == rolls_from && from > bound.first)
            episodes->all[episodes->count - 1].end = to->time;
        else
            add_episode(episodes, (Episode){ADHERED, from->time, to->time});
        rolls_from = to;
        from = to - 1;
    }
    add_rolling(episodes, (Range){rolls_from, bound.last});
}

static int compare_episodes(const void *first, const void *second) {
    const Episode *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start ? 1 : -1) : (int)a->event - (int)b->event;
}

void episodes_find(const Track *track, double contact_distance, Episodes *episodes) {
    const Range all = {track->moments, track->moments + track->count - 1};
    const double unicycling_angle = track->kind == KIND_PLATELET ? UNICYCLING_ANGLE : 0;
    episodes->count = 0;
    for (Range part = all; part.first <= all.last; part = (Range){part.last + 1, all.last}) {
        part = leading_range(part, vorticity_angle_of, unicycling_angle);
        if (part.first->vorticity_angle < unicycling_angle)
            add_below(episodes, UNICYCLING, all, part, vorticity_angle_of, unicycling_angle);
        else
            add_turning(episodes, part, all);
    }
    for (Range part = all; part.first <= all.last; part = (Range){part.last + 1, all.last}) {
        part = leading_range(part, wall_distance_of, contact_distance);
        if (part.first->wall_distance < contact_distance)
            add_below(episodes, WALL_CONTACT, all, part, wall_distance_of, contact_distance);
    }
    for (Range part = all; part.first <= all.last; part = (Range){part.last + 1, all.last}) {
        part = leading_range(part, is_held_of, 1);
        if (part.first->is_held)
            add_bound(episodes, part, track->radius);
    }
    if (episodes->count > 0)
        qsort(episodes->all, (size_t)episodes->count, sizeof(Episode), compare_episodes);
}

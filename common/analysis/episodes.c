#include "analysis/episodes.h"

#include "base/memory.h"

const char *const EVENT_NAMES[EVENTS] = {"tumbling",     "wobbling", "tank-treading", "unicycling",
                                         "wall-contact", "rolling",  "adhered"};

/* The short axis is then nearer to the vorticity than to the shear plane. */
static const double UNICYCLING_ANGLE = M_PI / 4;

/* The tilt must go back this far to count as having turned round. */
static const double LEAST_SWING = 0.5 * M_PI / 180;

/* Wobbling repeats itself: for this many swings, none is more than so many times its like. Passing
 * cells rock a platelet too, but at random. */
enum { LEAST_SWINGS = 4 };
static const double MOST_UNLIKE = 1.25;

/* The least turn of the body that is a tumble, and of the membrane on the body that is treading. */
static const double LEAST_TURN = M_PI / 2;

/* A bound cell has adhered if it stays within this share of its radius, for this many µs or for
 * this share of the time that it is bound. A shorter pause is part of rolling. */
static const double FARTHEST_STIR = 0.25, LONGEST_PAUSE = 5e5, ADHERED_SHARE = 2.0 / 3;

/* A rolling cell is at most this fast, as a share of the plasma at its height. */
static const double FASTEST_ROLLING = 0.5;

/* A run of moments, both ends included. */
typedef struct {
    const Moment *first, *last;
} Stretch;

typedef double Reading(const Moment *moment);

static double tilt_of(const Moment *moment) {
    return moment->tilt;
}

static double phase_of(const Moment *moment) {
    return moment->phase;
}

static double vorticity_angle_of(const Moment *moment) {
    return moment->vorticity_angle;
}

static double wall_distance_of(const Moment *moment) {
    return moment->wall_distance;
}

static double cell_bonds_of(const Moment *moment) {
    return moment->is_held;
}

/* When, between a moment and the next, a reading has a value. */
static double crossing(const Moment *before, Reading *read, double value) {
    const double share = (value - read(before)) / (read(before + 1) - read(before));
    return before->time + share * (before[1].time - before->time);
}

static void add(Episodes *episodes, Episode episode) {
    RESERVE(episodes->all, episodes->capacity, episodes->count + 1);
    episodes->all[episodes->count++] = episode;
}

/* A cell turns unevenly, so its rate is taken over whole half turns, the last ones that there are.
 */
static double turning_frequency(Stretch stretch, Reading *angle) {
    const double end = angle(stretch.last), total = end - angle(stretch.first);
    const double span = fabs(total) < M_PI ? fabs(total) : M_PI * floor(fabs(total) / M_PI);
    if (span == 0)
        return 0;
    const Moment *before = stretch.last - 1;
    while (before > stretch.first && fabs(end - angle(before)) < span)
        before--;
    return span /
           (2 * M_PI * (stretch.last->time - crossing(before, angle, end - copysign(span, total))));
}

/* The next moment at which the tilt turns round, or else the last. */
static const Moment *next_reversal(const Moment *from, const Moment *last) {
    const Moment *extreme = from;
    double direction = 0;
    for (const Moment *m = from; m <= last; m++) {
        if (direction == 0 && fabs(m->tilt - from->tilt) > LEAST_SWING)
            direction = copysign(1, m->tilt - from->tilt);
        if (direction * (m->tilt - extreme->tilt) > 0)
            extreme = m;
        else if (direction * (extreme->tilt - m->tilt) > LEAST_SWING)
            return extreme;
    }
    return last;
}

/* The long axis passes through the upright, and carries the membrane with it. */
static bool is_tumble(const Moment *from, const Moment *to) {
    const double turn = to->tilt - from->tilt;
    return fabs(turn) >= LEAST_TURN && round(from->tilt / M_PI) != round(to->tilt / M_PI) &&
           (to->phase - from->phase) / turn > 0.5;
}

/* A stretch without tumbles, and the moments within it at which the tilt turns round. A swing goes
 * from one of those to the next. */
typedef struct {
    Stretch whole;
    const Moment **reversals;
    int swings;
} Interval;

static bool are_alike(double a, double b) {
    return fabs(a) <= MOST_UNLIKE * fabs(b) && fabs(b) <= MOST_UNLIKE * fabs(a);
}

/* How many swings, from this one on, repeat each other. Those there and back are as large, but need
 * not take as long. */
static int regular_swings(const Interval *interval, int first) {
    int count = 1;
    for (const Moment **r = interval->reversals + first + 1; first + count < interval->swings;
         r++, count++)
        if (!are_alike(r[1]->tilt - r[0]->tilt, r[0]->tilt - r[-1]->tilt) ||
            (count > 1 && !are_alike(r[1]->time - r[0]->time, r[-1]->time - r[-2]->time)))
            break;
    return count;
}

/* The frequency is taken over whole periods, if there is one. */
static void add_wobbling(Episodes *episodes, const Interval *interval, int first, int count) {
    const Moment **r = interval->reversals + first;
    const int timed = count > 1 ? count - count % 2 : 1;
    add(episodes,
        (Episode){WOBBLING, first == 0 ? interval->whole.first->time : r[0]->time,
                  first + count == interval->swings ? interval->whole.last->time : r[count]->time,
                  timed / (2 * (r[timed]->time - r[0]->time))});
}

/* A record too short for two periods can still show wobbling, if it shows nothing else. */
static void add_lull(Episodes *episodes, const Interval *interval, Stretch track) {
    const Moment *first = interval->whole.first, *last = interval->whole.last;
    if (fabs(last->tread - first->tread) >= LEAST_TURN) {
        add(episodes, (Episode){TANK_TREADING, first->time, last->time,
                                turning_frequency(interval->whole, phase_of)});
        return;
    }
    for (int swing = 0; swing < interval->swings;) {
        const int count = regular_swings(interval, swing);
        const bool wobbles = count >= LEAST_SWINGS || (count == interval->swings &&
                                                       first == track.first && last == track.last);
        if (wobbles)
            add_wobbling(episodes, interval, swing, count);
        swing += wobbles ? count : 1;
    }
}

static void add_turning(Episodes *episodes, Stretch stretch, Stretch track) {
    const Moment **reversals = memory_new(stretch.last - stretch.first + 1, sizeof(const Moment *));
    Interval interval = {{stretch.first, stretch.first}, reversals, -1};
    for (const Moment *from = stretch.first, *to; from < stretch.last; from = to) {
        to = next_reversal(from, stretch.last);
        if (is_tumble(from, to)) {
            add_lull(episodes, &interval, track);
            add(episodes, (Episode){TUMBLING, from->time, to->time,
                                    turning_frequency((Stretch){from, to}, tilt_of)});
            interval = (Interval){{to, to}, reversals, -1};
            continue;
        }
        if (from > interval.whole.first)
            reversals[++interval.swings] = from;
        interval.whole.last = to;
    }
    add_lull(episodes, &interval, track);
    free(reversals);
}

/* The moments from the first on that lie on its side of a limit. */
static Stretch same_side(Stretch track, Reading *read, double limit) {
    const Moment *last = track.first;
    while (last < track.last && (read(last + 1) < limit) == (read(track.first) < limit))
        last++;
    return (Stretch){track.first, last};
}

static void add_below(Episodes *episodes, Event event, Stretch track, Stretch below, Reading *read,
                      double limit) {
    add(episodes,
        (Episode){event,
                  below.first > track.first ? crossing(below.first - 1, read, limit)
                                            : below.first->time,
                  below.last < track.last ? crossing(below.last, read, limit) : below.last->time,
                  turning_frequency(below, phase_of)});
}

static void add_rolling(Episodes *episodes, Stretch stretch) {
    double way = 0, free_way = 0;
    for (const Moment *m = stretch.first; m < stretch.last; m++) {
        way += vec_distance(m[1].place, m->place);
        free_way += (m[1].time - m->time) * m->free_speed;
    }
    if (way < FASTEST_ROLLING * free_way)
        add(episodes, (Episode){ROLLING, stretch.first->time, stretch.last->time});
}

static void add_bound(Episodes *episodes, Stretch bound, double radius) {
    const double enough =
        fmin(LONGEST_PAUSE, ADHERED_SHARE * (bound.last->time - bound.first->time));
    const Moment *rolls_from = bound.first;
    for (const Moment *from = bound.first; from < bound.last; from++) {
        const Moment *to = from;
        while (to < bound.last && vec_distance(to[1].place, from->place) < FARTHEST_STIR * radius)
            to++;
        if (to->time - from->time < enough)
            continue;
        add_rolling(episodes, (Stretch){rolls_from, from});
        if (from == rolls_from && from > bound.first)
            episodes->all[episodes->count - 1].end = to->time;
        else
            add(episodes, (Episode){ADHERED, from->time, to->time});
        rolls_from = to;
        from = to - 1;
    }
    add_rolling(episodes, (Stretch){rolls_from, bound.last});
}

static int compare_episodes(const void *first, const void *second) {
    const Episode *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start ? 1 : -1) : (int)a->event - (int)b->event;
}

void episodes_find(const Track *track, double contact, Episodes *episodes) {
    const Stretch all = {track->moments, track->moments + track->count - 1};
    const double upright = track->kind == KIND_PLATELET ? UNICYCLING_ANGLE : 0;
    episodes->count = 0;
    for (Stretch part = all; part.first <= all.last; part = (Stretch){part.last + 1, all.last}) {
        part = same_side(part, vorticity_angle_of, upright);
        if (part.first->vorticity_angle < upright)
            add_below(episodes, UNICYCLING, all, part, vorticity_angle_of, upright);
        else
            add_turning(episodes, part, all);
    }
    for (Stretch part = all; part.first <= all.last; part = (Stretch){part.last + 1, all.last}) {
        part = same_side(part, wall_distance_of, contact);
        if (part.first->wall_distance < contact)
            add_below(episodes, WALL_CONTACT, all, part, wall_distance_of, contact);
    }
    for (Stretch part = all; part.first <= all.last; part = (Stretch){part.last + 1, all.last}) {
        part = same_side(part, cell_bonds_of, 1);
        if (part.first->is_held)
            add_bound(episodes, part, track->radius);
    }
    if (episodes->count > 0)
        qsort(episodes->all, (size_t)episodes->count, sizeof(Episode), compare_episodes);
}

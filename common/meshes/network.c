#include "meshes/network.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "files/stream.h"
#include "files/textfile.h"

enum { COLUMNS = 7 };
static const char *const COLUMN_NAMES[COLUMNS] = {"x1", "y1", "z1", "x2", "y2", "z2", "d"};

/* As a share of the thinner radius: ends that are this near are one node. */
static const double SAME_NODE = 0.05;

/* A header that names all of the columns may have them in any order. */
static void read_header(const TextFile *file, char *line, int column_of[COLUMNS]) {
    int found[COLUMNS] = {0}, count = 0, named = 0;
    for (const char *word; (word = textfile_word(&line));) {
        REQUIRE(strncasecmp(word, "radius", strlen("radius")) != 0 && strcasecmp(word, "r") != 0,
                "'%s' line %d: the last column is the diameter, not the radius", file->name,
                file->line);
        for (int c = 0; c < COLUMNS; c++)
            if (strncasecmp(word, COLUMN_NAMES[c], strlen(COLUMN_NAMES[c])) == 0 &&
                !(named >> c & 1)) {
                named |= 1 << c;
                found[c] = count++;
            }
    }
    if (count == COLUMNS)
        COPY(column_of, found, COLUMNS);
}

static void add_segment(Network *network, const TextFile *file, char *line,
                        const int column_of[COLUMNS]) {
    double row[COLUMNS];
    const int found = textfile_numbers(file, line, row, COLUMNS);
    REQUIRE(found == COLUMNS,
            "'%s' line %d has %d numbers, not the 7 of x1 y1 z1 x2 y2 z2 diameter%s", file->name,
            file->line, found, found > COLUMNS ? "; the decimal mark is a point" : "");
    Segment segment = {.radius = row[column_of[COLUMNS - 1]] / 2, .line = file->line};
    for (int k = 0; k < COLUMNS - 1; k++)
        segment.end[k / 3].at[k % 3] = row[column_of[k]];
    REQUIRE(segment.radius > 0, "'%s' line %d: the diameter must be above 0", file->name,
            file->line);
    REQUIRE(vec_distance(segment.end[0], segment.end[1]) > 2 * SAME_NODE * segment.radius,
            "'%s' line %d: the segment's ends are at the same place, or nearly", file->name,
            file->line);
    REQUIRE(network->count < MOST_SEGMENTS, "'%s' has more than the limit of %d segments",
            file->name, MOST_SEGMENTS);
    RESERVE(network->all, network->capacity, network->count + 1);
    network->all[network->count++] = segment;
}

void network_parse(char *bytes, size_t size, const char *name, Network *network) {
    textfile_decode(bytes, size);
    TextFile file = {name, bytes};
    int column_of[COLUMNS] = {0, 1, 2, 3, 4, 5, 6};
    for (char *line; (line = textfile_line(&file));) {
        const unsigned char first = (unsigned char)line[strspn(line, " \t,;\"'")];
        if (network->count == 0 && !isdigit(first) && !strchr("+-.", first))
            read_header(&file, line, column_of);
        else
            add_segment(network, &file, line, column_of);
    }
    REQUIRE(network->count > 0, "'%s' has no rows of x1 y1 z1 x2 y2 z2 diameter", name);
}

Network network_read(const char *name, const char *output) {
    stream_check_output(output, name);
    size_t size = 0;
    char *bytes = stream_read_all(name, &size);
    Network network = {0};
    network_parse(bytes, size, name, &network);
    free(bytes);
    return network;
}

double segment_along(const Segment *segment, Vec point) {
    const Vec axis = vec_sub(segment->end[1], segment->end[0]);
    return vec_dot(vec_sub(point, segment->end[0]), axis) / vec_dot(axis, axis);
}

Vec segment_offset(const Segment *segment, Vec point) {
    const double along = segment_along(segment, point);
    return vec_step(vec_sub(point, segment->end[0]),
                    along < 0   ? 0
                    : along > 1 ? -1
                                : -along,
                    vec_sub(segment->end[1], segment->end[0]));
}

/* At a node, or in the other's side. */
bool segment_meets(const Segment *segment, int end, const Segment *other) {
    const Vec point = segment->end[end];
    const double apart = vec_norm(segment_offset(other, point)),
                 along = segment_along(other, point);
    return apart <= SAME_NODE * fmin(segment->radius, other->radius) ||
           (along > 0 && along < 1 && apart <= other->radius);
}

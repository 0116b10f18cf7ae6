#include "meshes/stl.h"

#include <endian.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "files/textfile.h"

enum { HEADER_BYTES = 84, FACET_BYTES = 50 };

void facets_add(Facets *facets, Facet facet) {
    REQUIRE(facets->count < MOST_FACETS, "the surface has more than the limit of %d facets",
            MOST_FACETS);
    RESERVE(facets->all, facets->capacity, facets->count + 1);
    facets->all[facets->count++] = facet;
}

static uint32_t word_at(const char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return le32toh(word);
}

static void parse_binary(const char *bytes, size_t count, const char *name, Facets *facets) {
    for (size_t f = 0; f < count; f++) {
        Facet facet;
        for (size_t k = 0; k < 9; k++) {
            const uint32_t word = word_at(bytes + HEADER_BYTES + f * FACET_BYTES + 12 + 4 * k);
            float value;
            memcpy(&value, &word, sizeof value);
            REQUIRE(fabsf(value) < 1e30F, "'%s': facet %zu has a corner that is not finite", name,
                    f + 1);
            facet.corner[k / 3].at[k % 3] = value;
        }
        facets_add(facets, facet);
    }
}

/* The stored normals are not needed, and are often wrong. */
static void parse_text(TextFile *file, Facets *facets) {
    const char *name = file->name;
    Facet facet = {0};
    int corners = 0;
    bool ended = false;
    for (char *line; (line = textfile_line(file));) {
        const char *word = textfile_word(&line);
        const bool closes = text_is_word(word, "endloop") || text_is_word(word, "endfacet");
        ended = text_is_word(word, "endsolid") || (text_is_word(word, "end") && corners == 0);
        if (text_is_word(word, "vertex")) {
            REQUIRE(corners < 3, "'%s' line %d: a facet has more than three corners", name,
                    file->line);
            const int found = textfile_numbers(file, line, facet.corner[corners++].at, 3);
            REQUIRE(found == 3, "'%s' line %d: a vertex has %d numbers, not 3%s", name, file->line,
                    found, found > 3 ? "; the decimal mark is a point" : "");
            continue;
        }
        REQUIRE(closes || ended || text_is_word(word, "solid") || text_is_word(word, "facet") ||
                    text_is_word(word, "outer") || text_is_word(word, "color"),
                "'%s' line %d: '%.40s' is not a word of STL", name, file->line, word);
        REQUIRE(corners == 0 || corners == 3, "'%s' line %d: a facet has only %d corners", name,
                file->line, corners);
        if (corners == 3)
            facets_add(facets, facet);
        corners = 0;
    }
    REQUIRE(ended, "'%s' is cut off at line %d: there is no endsolid", name, file->line);
}

static size_t stated_count(const char *bytes, size_t size) {
    return size >= HEADER_BYTES ? word_at(bytes + HEADER_BYTES - 4) : 0;
}

bool stl_is_binary(const char *bytes, size_t size) {
    const size_t count = stated_count(bytes, size);
    return count > 0 && (size - HEADER_BYTES) / FACET_BYTES == count;
}

void stl_parse(char *bytes, size_t size, const char *name, Facets *facets) {
    REQUIRE(size > 0, "'%s' is empty", name);
    const size_t count = stated_count(bytes, size),
                 binary_size = HEADER_BYTES + count * FACET_BYTES;
    if (stl_is_binary(bytes, size)) {
        parse_binary(bytes, count, name, facets);
        return;
    }
    textfile_decode(bytes, size);
    REQUIRE(strcasestr(bytes, "vertex"),
            "'%s' is not text STL; as binary STL, its %zu facets need %zu bytes, not %zu", name,
            count, binary_size, size);
    parse_text(&(TextFile){name, bytes}, facets);
    REQUIRE(facets->count > 0, "'%s' has no facets", name);
}

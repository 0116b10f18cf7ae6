#include "meshes/stl.h"

#include <endian.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "files/textfile.h"

enum { HEADER_BYTES = 84, FACET_BYTES = 50 };

static void add_triangle(TriMesh *mesh, const Vec corners[3]) {
    for (int k = 0; k < 3; k++)
        trimesh_add_point(mesh, corners[k]);
    trimesh_add_triangle(mesh, mesh->point_count - 3, mesh->point_count - 2, mesh->point_count - 1);
}

static uint32_t word_at(const char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return le32toh(word);
}

static void parse_binary(const char *bytes, size_t count, const char *name, TriMesh *mesh) {
    for (size_t f = 0; f < count; f++) {
        Vec corner[3];
        for (size_t k = 0; k < 9; k++) {
            const uint32_t word = word_at(bytes + HEADER_BYTES + f * FACET_BYTES + 12 + 4 * k);
            float value;
            memcpy(&value, &word, sizeof value);
            REQUIRE(fabsf(value) < 1e30F, "'%s': facet %zu has a corner that is not finite", name,
                    f + 1);
            corner[k / 3].at[k % 3] = value;
        }
        add_triangle(mesh, corner);
    }
}

/* The stored normals are not needed, and are often wrong. */
static void parse_text(TextFile *file, TriMesh *mesh) {
    const char *name = file->name;
    Vec corner[3] = {0};
    int corners = 0;
    bool ended = false;
    for (char *line; (line = textfile_line(file));) {
        const char *word = textfile_word(&line);
        const bool closes = text_is_word(word, "endloop") || text_is_word(word, "endfacet");
        ended = text_is_word(word, "endsolid") || (text_is_word(word, "end") && corners == 0);
        if (text_is_word(word, "vertex")) {
            REQUIRE(corners < 3, "'%s' line %d: a facet has more than three corners", name,
                    file->line);
            const int found = textfile_numbers(file, line, corner[corners++].at, 3);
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
            add_triangle(mesh, corner);
        corners = 0;
    }
    REQUIRE(ended, "'%s' is cut off at line %d: there is no endsolid", name, file->line);
}

static size_t stated_count(const char *bytes, size_t size) {
    return size >= HEADER_BYTES ? word_at(bytes + HEADER_BYTES - 4) : 0;
}

/* A writer that cannot go back to the header leaves a count of 0, or of all ones. */
static bool lacks_count(const char *bytes, size_t size) {
    return size > HEADER_BYTES &&
           (stated_count(bytes, size) == 0 || stated_count(bytes, size) == UINT32_MAX);
}

bool stl_is_binary(const char *bytes, size_t size) {
    return lacks_count(bytes, size) ? (size - HEADER_BYTES) % FACET_BYTES == 0
                                    : size > HEADER_BYTES && (size - HEADER_BYTES) / FACET_BYTES ==
                                                                 stated_count(bytes, size);
}

void stl_parse(char *bytes, size_t size, const char *name, TriMesh *mesh) {
    REQUIRE(size > 0, "'%s' is empty", name);
    if (stl_is_binary(bytes, size)) {
        parse_binary(bytes, (size - HEADER_BYTES) / FACET_BYTES, name, mesh);
        return;
    }
    REQUIRE(!lacks_count(bytes, size),
            "'%s' is not text STL; as binary STL, it has no count, and ends within a facet", name);
    const size_t count = stated_count(bytes, size);
    textfile_decode(bytes, size);
    REQUIRE(strcasestr(bytes, "vertex"),
            "'%s' is not text STL; as binary STL, its %zu facets need %zu bytes, not %zu", name,
            count, HEADER_BYTES + count * FACET_BYTES, size);
    parse_text(&(TextFile){name, bytes}, mesh);
    REQUIRE(mesh->count > 0, "'%s' has no facets", name);
}

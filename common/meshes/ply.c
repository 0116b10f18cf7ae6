#include "meshes/ply.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"
#include "files/textfile.h"

enum { MOST_ELEMENTS = 16, MOST_PROPERTIES = 64 };

typedef struct {
    const char *name, *other_name;
    int bytes;
    enum { SIGNED, UNSIGNED, FLOATING } encoding;
} Type;

static const Type TYPES[] = {{"char", "int8", 1, SIGNED},       {"uchar", "uint8", 1, UNSIGNED},
                             {"short", "int16", 2, SIGNED},     {"ushort", "uint16", 2, UNSIGNED},
                             {"int", "int32", 4, SIGNED},       {"uint", "uint32", 4, UNSIGNED},
                             {"long", "int64", 8, SIGNED},      {"ulong", "uint64", 8, UNSIGNED},
                             {"float", "float32", 4, FLOATING}, {"double", "float64", 8, FLOATING}};

/* IS_X, IS_Y and IS_Z equal the indices of their axes. */
typedef enum { IS_X, IS_Y, IS_Z, IS_CORNERS, IS_OTHER } Role;

typedef struct {
    const Type *length, *type; /* `length` is null unless the property is a list */
    Role role;
} Property;

typedef struct {
    bool is_vertex, is_face;
    int count, property_count;
    Property properties[MOST_PROPERTIES];
} Element;

typedef struct {
    TextFile text;
    char *line;
    const unsigned char *at, *end; /* of a binary body; else null */
    bool big_endian;
    Element elements[MOST_ELEMENTS];
    int element_count;
} Ply;

static const Type *type_of(const Ply *self, const char *word) {
    for (const Type *type = TYPES; type < TYPES + LENGTH(TYPES); type++)
        if (text_is_word(word, type->name) || text_is_word(word, type->other_name))
            return type;
    fail(EXIT_INPUT, "'%s' line %d: '%.40s' is not a type of PLY", self->text.name, self->text.line,
         word ? word : "");
}

static void add_element(Ply *self, char *line) {
    const char *name = textfile_word(&line);
    double count = -1;
    textfile_numbers(&self->text, line, &count, 1);
    REQUIRE(count >= 0 && count < 1e9 && self->element_count < MOST_ELEMENTS,
            "'%s' line %d: an element has no count, or is one too many", self->text.name,
            self->text.line);
    self->elements[self->element_count++] =
        (Element){text_is_word(name, "vertex"), text_is_word(name, "face"), (int)count};
}

static void add_property(Ply *self, char *line) {
    REQUIRE(self->element_count > 0 &&
                self->elements[self->element_count - 1].property_count < MOST_PROPERTIES,
            "'%s' line %d: a property has no element, or is one too many", self->text.name,
            self->text.line);
    Element *element = &self->elements[self->element_count - 1];
    Property *property = &element->properties[element->property_count++];
    const char *word = textfile_word(&line);
    if (text_is_word(word, "list")) {
        property->length = type_of(self, textfile_word(&line));
        word = textfile_word(&line);
    }
    property->type = type_of(self, word);
    word = textfile_word(&line);
    const bool corners = text_is_word(word, "vertex_indices") || text_is_word(word, "vertex_index");
    property->role = element->is_face && property->length && corners ? IS_CORNERS : IS_OTHER;
    for (Role axis = IS_X; axis <= IS_Z && element->is_vertex && !property->length; axis++)
        property->role = text_is_word(word, (const char[]){"xyz"[axis], 0}) ? axis : property->role;
}

static void read_header(Ply *self) {
    for (char *line; (line = textfile_line(&self->text));) {
        const char *word = textfile_word(&line);
        if (text_is_word(word, "end_header"))
            return;
        if (text_is_word(word, "format"))
            self->big_endian = text_is_word(textfile_word(&line), "binary_big_endian");
        else if (text_is_word(word, "element"))
            add_element(self, line);
        else if (text_is_word(word, "property"))
            add_property(self, line);
        else
            REQUIRE(text_is_word(word, "ply") || text_is_word(word, "comment") ||
                        text_is_word(word, "obj_info"),
                    "'%s' line %d: '%.40s' is not a word of PLY", self->text.name, self->text.line,
                    word);
    }
    fail(EXIT_INPUT, "'%s' is cut off: there is no end_header", self->text.name);
}

static double read_binary(Ply *self, const Type *type) {
    REQUIRE(self->end - self->at >= type->bytes, "'%s' is cut off: its header promises more",
            self->text.name);
    uint64_t bits = 0;
    for (int b = 0; b < type->bytes; b++)
        bits = bits << 8 | self->at[self->big_endian ? b : type->bytes - 1 - b];
    self->at += type->bytes;
    if (type->encoding != FLOATING) {
        const double range = ldexp(1, 8 * type->bytes), value = (double)bits;
        return type->encoding == SIGNED && value >= range / 2 ? value - range : value;
    }
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return type->bytes == 8 ? wide.value : narrow.value;
}

/* Without `is_needed` the value is not checked, so an unused normal need not be a number. */
static double read_value(Ply *self, const Type *type, bool is_needed) {
    if (self->at)
        return read_binary(self, type);
    const char *word = textfile_word(&self->line);
    if (!word && (self->line = textfile_line(&self->text)))
        word = textfile_word(&self->line);
    REQUIRE(word, "'%s' is cut off at line %d: its header promises more", self->text.name,
            self->text.line);
    double value = 0;
    const char *end = units_scan_number(word, &value);
    REQUIRE(!is_needed || (end && !*end), "'%s' line %d: '%.40s' is not a number", self->text.name,
            self->text.line, word);
    return value;
}

static void read_list(Ply *self, const Property *property, TriMesh *mesh) {
    const double length = read_value(self, property->length, true);
    const bool is_face = property->role == IS_CORNERS;
    REQUIRE(length >= 0 && length <= (is_face ? MOST_FACE_CORNERS : 1e9),
            "'%s' has a list of %g items", self->text.name, length);
    int corners[MOST_FACE_CORNERS];
    for (int k = 0; k < (int)length; k++) {
        const double index = read_value(self, property->type, is_face);
        REQUIRE(!is_face || (index >= 0 && index < mesh->point_count && index == floor(index)),
                "'%s': a face names vertex %g, and there are %d before it", self->text.name, index,
                mesh->point_count);
        if (is_face)
            corners[k] = (int)index;
    }
    if (is_face)
        trimesh_add_face(mesh, corners, (int)length);
}

static void read_item(Ply *self, const Element *element, TriMesh *mesh) {
    double values[IS_OTHER + 1] = {NAN, NAN, NAN};
    for (const Property *p = element->properties; p < element->properties + element->property_count;
         p++)
        if (p->length)
            read_list(self, p, mesh);
        else
            values[p->role] = read_value(self, p->type, p->role != IS_OTHER);
    REQUIRE(self->at || !textfile_word(&self->line),
            "'%s' line %d has more numbers than its header says; the decimal mark is a point",
            self->text.name, self->text.line);
    if (!element->is_vertex)
        return;
    const Vec point = vec(values[IS_X], values[IS_Y], values[IS_Z]);
    REQUIRE(vec_norm(point) < 1e30, "'%s': vertex %d has no finite x, y and z", self->text.name,
            mesh->point_count);
    trimesh_add_point(mesh, point);
}

/* A binary body starts after the header's last line, and must not be decoded as text. */
static size_t find_body(Ply *self, const char *bytes, size_t size) {
    const char *mark = memmem(bytes, size, "end_header", strlen("end_header"));
    const size_t head = mark ? (size_t)(mark - bytes) : 0;
    const char *newline = mark ? memchr(mark, '\n', size - head) : NULL;
    if (!newline || !memmem(bytes, head, "format binary", strlen("format binary")))
        return size;
    self->at = (const unsigned char *)newline + 1;
    self->end = (const unsigned char *)bytes + size;
    return (size_t)(newline - bytes);
}

void ply_parse(char *bytes, size_t size, const char *name, TriMesh *mesh) {
    Ply self = {{name, bytes}};
    textfile_decode(bytes, find_body(&self, bytes, size));
    read_header(&self);
    for (const Element *e = self.elements; e < self.elements + self.element_count; e++)
        for (int item = 0; item < e->count && e->property_count > 0; item++)
            read_item(&self, e, mesh);
}

/* The elements of an SVG file, and as much of their style as tells what is filled. */
#include <ctype.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"
#include "base/units.h"
#include "drawings/drawing_file.h"
#include "drawings/svg_syntax.h"
#include "files/xml.h"

enum { MOST_NESTING = 300, WORD_SIZE = 64 };

/* In CSS's pixels, of which an inch has 96. */
static const struct {
    const char *name;
    double pixels;
} LENGTH_UNITS[] = {{"mm", 96 / 25.4},        {"cm", 96 / 2.54}, {"in", 96},
                    {"pt", 96 / 72.0},        {"pc", 16},        {"um", 96 / 25400.0},
                    {"\u00b5m", 96 / 25400.0}};
static const double PIXEL = 25400.0 / 96; /* in µm */

typedef struct {
    const char *id;
    const XmlElement *element;
} Target;

typedef struct {
    Drawing *drawing;
    const char *bytes;
    size_t size;
    XmlElement *root;
    char *styles;    /* the text of all style sheets */
    Target *targets; /* the elements that have an id, sorted by it */
    int64_t target_count, capacity;
    bool has_clips;
} Svg;

/* What an element inherits. */
typedef struct {
    Paint paint;
    bool is_wanted; /* it is on a layer that is read */
    int depth;
} Context;

typedef struct {
    char text[WORD_SIZE]; /* in lower case, and without blanks */
} Word;

static void set_word(Word *word, const char *text, size_t length) {
    int kept = 0;
    for (size_t i = 0; i < length && text[i] != '!' && kept < WORD_SIZE - 1; i++)
        if (!isspace((unsigned char)text[i]))
            word->text[kept++] = (char)tolower((unsigned char)text[i]);
    word->text[kept] = '\0';
}

/* Looks through declarations such as "fill: none; stroke: red", up to any closing brace. */
static void find_declared(const char *text, const char *property, Word *value) {
    for (size_t length; *text && *text != '}'; text += length + (text[length] == ';')) {
        length = strcspn(text, ";}");
        Word name;
        const char *colon = memchr(text, ':', length);
        set_word(&name, text, colon ? (size_t)(colon - text) : 0);
        if (colon && text_equal(name.text, property))
            set_word(value, colon + 1, length - (size_t)(colon + 1 - text));
    }
}

/* A selector is the element's name, a class, both, or an id. */
static bool selects(const char *selector, size_t length, const XmlElement *element) {
    const size_t named = strcspn(selector, ".#,{ \t\r\n");
    if (named > 0 &&
        (strlen(element->name) != named || strncmp(selector, element->name, named) != 0))
        return false;
    if (named >= length)
        return length > 0;
    for (const char *word = xml_attribute(element, selector[named] == '#' ? "id" : "class", "");
         *word; word += strspn(word, " ")) {
        const size_t size = strcspn(word, " ");
        if (size == length - named - 1 && strncmp(word, selector + named + 1, size) == 0)
            return true;
        word += size;
    }
    return false;
}

/* An id outranks a class, and a class a name. */
enum { SPECIFICITIES = 6 };

static int specificity_of(const char *selector, size_t length) {
    const size_t named = strcspn(selector, ".#,{ \t\r\n");
    return (named > 0) + (named >= length ? 0 : selector[named] == '.' ? 2 : 4);
}

/* The style attribute overrides the style sheets, and those the property's own attribute. */
static Word property_of(const Svg *self, const XmlElement *element, const char *property) {
    Word value;
    const char *own = xml_attribute(element, property, "");
    set_word(&value, own, strlen(own));
    for (int rank = 0; rank < SPECIFICITIES; rank++)
        for (const char *rule = self->styles, *body; rule && (body = strchr(rule, '{'));
             rule = strchr(body, '}'))
            for (size_t length; (rule += strspn(rule, "}, \t\r\n")) < body; rule += length)
                if (selects(rule, length = strcspn(rule, ",{ \t\r\n"), element) &&
                    specificity_of(rule, length) == rank)
                    find_declared(body + 1, property, &value);
    find_declared(xml_attribute(element, "style", ""), property, &value);
    return value;
}

static uint64_t colour_of(Word word) {
    static const char *const SAME[][2] = {
        {"white", "#ffffff"},   {"rgb(255,255,255)", "#ffffff"}, {"rgb(100%,100%,100%)", "#ffffff"},
        {"black", "#000000"},   {"rgb(0,0,0)", "#000000"},       {"rgb(0%,0%,0%)", "#000000"},
        {"transparent", "none"}};
    const char *t = word.text, doubled[] = {'#', t[1], t[1], t[2], t[2], t[3], t[3], '\0'};
    const char *name = *t == '#' && strlen(t) == 4 ? doubled : t;
    for (int k = 0; k < LENGTH(SAME); k++)
        name = text_equal(name, SAME[k][0]) ? SAME[k][1] : name;
    return text_equal(name, "none")      ? NO_FILL
           : text_equal(name, "#ffffff") ? WHITE
                                         : random_hash(0, name, strlen(name)) | 2;
}

static bool is_zero(Word word) {
    double value = 1;
    return units_scan_number(word.text, &value) && value == 0;
}

static Paint paint_of(const Svg *self, const XmlElement *element, Paint paint) {
    const Word fill = property_of(self, element, "fill"),
               rule = property_of(self, element, "fill-rule"),
               opacity = property_of(self, element, "fill-opacity");
    paint.fill = is_zero(opacity)                                  ? NO_FILL
                 : *fill.text && !text_equal(fill.text, "inherit") ? colour_of(fill)
                                                                   : paint.fill;
    paint.is_even_odd = *rule.text ? text_equal(rule.text, "evenodd") : paint.is_even_odd;
    return paint;
}

/* Returns the pixels in a length's unit, or 0 if it is no real unit. */
static double pixels_in(const char *unit) {
    for (int u = 0; u < LENGTH(LENGTH_UNITS); u++)
        if (text_starts(unit, LENGTH_UNITS[u].name))
            return LENGTH_UNITS[u].pixels;
    return 0;
}

/* A percentage is of the page along `axis`. */
static double length_of(const Svg *self, const XmlElement *element, const char *name, int axis) {
    const char *text = xml_attribute(element, name, "0"), *unit = text;
    double value = 0;
    const bool is_number = svg_number(&unit, &value);
    const double page = bounds_extent(&self->drawing->page).at[axis],
                 factor = !*unit || text_starts(unit, "px") || *unit == ' ' ? 1
                          : *unit == '%'                                    ? page / 100
                                                                            : pixels_in(unit);
    REQUIRE(is_number && factor > 0, "'%s' line %d: %s='%.20s' is not a length",
            self->drawing->name, element->line, name, text);
    return value * factor;
}

static Vec point_of(const Svg *self, const XmlElement *element, const char *x, const char *z) {
    return flat(length_of(self, element, x, 0), length_of(self, element, z, 2));
}

static void draw_rectangle(const Svg *self, const XmlElement *element) {
    const Vec low = point_of(self, element, "x", "y"),
              size = point_of(self, element, "width", "height"),
              given = point_of(self, element, "rx", "ry"),
              round = flat(fmin(given.x > 0 ? given.x : given.z, size.x / 2),
                           fmin(given.z > 0 ? given.z : given.x, size.z / 2));
    for (int k = 0; k < 4; k++) {
        const Ellipse corner = {vec_add(low, flat(k % 3 ? round.x : size.x - round.x,
                                                  k < 2 ? size.z - round.z : round.z)),
                                flat(round.x, 0), flat(0, round.z)};
        (k ? drawing_line : drawing_move)(self->drawing, ellipse_at(corner, k * M_PI_2));
        drawing_arc(self->drawing, corner, k * M_PI_2, round.x > 0 ? M_PI_2 : 0);
    }
    drawing_close(self->drawing);
}

static void require_read(const Svg *self, const XmlElement *element, const char *rest) {
    REQUIRE(!rest, "'%s' line %d: this %.20s cannot be read from '%.20s' on", self->drawing->name,
            element->line, element->name, rest);
}

static void draw_shape(const Svg *self, const XmlElement *element) {
    Drawing *drawing = self->drawing;
    const char *name = element->name;
    if (text_equal(name, "rect")) {
        draw_rectangle(self, element);
    } else if (text_equal(name, "circle") || text_equal(name, "ellipse")) {
        const Vec radii =
            *name == 'c' ? point_of(self, element, "r", "r") : point_of(self, element, "rx", "ry");
        drawing_ellipse(drawing, (Ellipse){point_of(self, element, "cx", "cy"), flat(radii.x, 0),
                                           flat(0, radii.z)});
    } else if (text_equal(name, "line")) {
        drawing->paint.fill = NO_FILL;
        drawing_move(drawing, point_of(self, element, "x1", "y1"));
        drawing_line(drawing, point_of(self, element, "x2", "y2"));
    } else if (text_equal(name, "path")) {
        require_read(self, element, svg_draw_path(drawing, xml_attribute(element, "d", ""), 0));
    } else if (text_starts(name, "poly")) {
        require_read(self, element,
                     svg_draw_path(drawing, xml_attribute(element, "points", ""), 'M'));
        if (text_equal(name, "polygon"))
            drawing_close(drawing);
    }
}

static int compare_targets(const void *a, const void *b) {
    return strcmp(((const Target *)a)->id, ((const Target *)b)->id);
}

static const XmlElement *target_of(const Svg *self, const XmlElement *use) {
    const char *link = xml_attribute(use, "href", "");
    const Target *found = *link == '#'
                              ? bsearch(&(Target){link + 1}, self->targets,
                                        (size_t)self->target_count, sizeof(Target), compare_targets)
                              : NULL;
    REQUIRE(found, "'%s' line %d uses '%.40s', which is not in it", self->drawing->name, use->line,
            link);
    return found->element;
}

/* A layer is a group, by Inkscape's label or by its id; or a single shape. One that is asked for is
 * read even if it is hidden. */
static void draw_element(Svg *self, const XmlElement *element, Context context, bool is_used) {
    Drawing *drawing = self->drawing;
    const char *name = element->name, *id = xml_attribute(element, "id", ""),
               *label = xml_attribute(element, "label", id);
    const bool is_group = text_equal(name, "g") || text_equal(name, "a") ||
                          text_equal(name, "switch") || text_equal(name, "svg") ||
                          (is_used && text_equal(name, "symbol")),
               is_named = drawing_wants_layer(drawing, id) || drawing_wants_layer(drawing, label);
    REQUIRE(++context.depth < MOST_NESTING, "'%s' line %d: an element uses itself", drawing->name,
            element->line);
    REQUIRE(!is_group || element == self->root || !xml_attribute(element, "viewBox", NULL),
            "'%s' line %d: a viewBox within the drawing cannot be read; unlink or ungroup that %s",
            drawing->name, element->line, name);
    if (is_group && *label && element != self->root)
        drawing_list_layer(drawing, label);
    if (!is_named && context.is_wanted &&
        (text_equal(property_of(self, element, "display").text, "none") ||
         is_zero(property_of(self, element, "opacity")) ||
         text_equal(property_of(self, element, "visibility").text, "hidden")))
        return;
    context.is_wanted |= is_named;
    context.paint = paint_of(self, element, context.paint);
    self->has_clips |= context.is_wanted && (*property_of(self, element, "clip-path").text == 'u' ||
                                             *property_of(self, element, "mask").text == 'u');
    const Affine outer = drawing->transform;
    require_read(self, element,
                 svg_transform(xml_attribute(element, "transform", ""), &drawing->transform));
    if (text_equal(name, "use") || (text_equal(name, "svg") && element != self->root))
        drawing->transform =
            affine_product(drawing->transform,
                           (Affine){flat(1, 0), flat(0, 1), point_of(self, element, "x", "y")});
    drawing_start_element(drawing, context.paint);
    if (text_equal(name, "use"))
        draw_element(self, target_of(self, element), context, true);
    else if (context.is_wanted)
        draw_shape(self, element);
    for (const XmlElement *child = is_group ? element->child : NULL; child; child = child->sibling)
        draw_element(self, child, context, false);
    drawing->transform = outer;
}

/* The drawing has a unit if its width or its height has a real one. */
static void read_page(const Svg *self) {
    Drawing *drawing = self->drawing;
    const char *view = xml_attribute(self->root, "viewBox", "");
    double box[4] = {0}, unit = INFINITY;
    int count = 0;
    while (count < 4 && svg_number(&view, &box[count]))
        count++;
    for (int k = 0; k < 2; k++) {
        const char *text = xml_attribute(self->root, k ? "height" : "width", "");
        double side = 0;
        const double pixels = svg_number(&text, &side) ? pixels_in(text) : 0;
        box[2 + k] = count == 4 || *text == '%' ? box[2 + k] : side * (pixels > 0 ? pixels : 1);
        const double here = PIXEL * side * pixels / box[2 + k];
        REQUIRE(!(here > 0) || isinf(unit) || fabs(here / unit - 1) < 1e-3 ||
                    !text_equal(xml_attribute(self->root, "preserveAspectRatio", ""), "none"),
                "'%s' stretches its viewBox, so its two axes have different units", drawing->name);
        unit = here > 0 ? fmin(unit, here) : unit;
    }
    if (box[2] > 0 && box[3] > 0)
        drawing->page = (Bounds){flat(box[0], box[1]), flat(box[0] + box[2], box[1] + box[3])};
    drawing->unit = drawing->unit == 0 && isfinite(unit) ? unit : drawing->unit;
}

static void parse(void *context) {
    Svg *self = context;
    Drawing *drawing = self->drawing;
    xml_parse(self->bytes, self->size, true, drawing->name, &self->root);
    REQUIRE(text_equal(self->root->name, "svg"),
            "'%s' is XML of the kind '%.40s'; expected a DXF, SVG or PNG drawing", drawing->name,
            self->root->name);
    for (const XmlElement *element = self->root; element; element = element->following) {
        RESERVE(self->targets, self->capacity, self->target_count + 1);
        self->targets[self->target_count] = (Target){xml_attribute(element, "id", NULL), element};
        self->target_count += self->targets[self->target_count].id != NULL;
        if (text_equal(element->name, "style"))
            text_append(&self->styles, "%s", element->text);
    }
    qsort(self->targets, (size_t)self->target_count, sizeof(Target), compare_targets);
    read_page(self);
    draw_element(self, self->root, (Context){{colour_of((Word){"black"})}, !drawing->layers},
                 false);
    if (self->has_clips)
        note("'%s' clips or masks some shapes, and they are taken whole", drawing->name);
}

static void finish(void *context) {
    Svg *self = context;
    xml_free(self->root);
    FREE_ALL(self->styles, self->targets);
}

void svg_parse(const char *bytes, size_t size, Drawing *drawing) {
    fail_finally(parse, finish, &(Svg){drawing, bytes, size});
}

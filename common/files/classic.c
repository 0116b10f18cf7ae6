#include "files/classic.h"

#include <stdbool.h>

#include "base/memory.h"

enum { MOST_DIMENSIONS = 1024, LONGEST_NAME = 256 };

/* Sizes are doubles, so that no damaged count can overflow. */
typedef struct {
    FILE *file;
    double length;
    int count_bytes, offset_bytes;
    ClassicVerdict verdict;
    ClassicLayout *layout; /* to fill in; may be null */
} Header;

static bool is_ok(const Header *header) {
    return header->verdict == CLASSIC_WHOLE;
}

static void expect(Header *header, bool condition, ClassicVerdict otherwise) {
    if (is_ok(header) && !condition)
        header->verdict = otherwise;
}

static double read_number(Header *header, int bytes) {
    double value = 0;
    for (int i = 0; i < bytes && is_ok(header); i++) {
        const int byte = getc(header->file);
        expect(header, byte != EOF, CLASSIC_CUT);
        value = 256 * value + byte;
    }
    return is_ok(header) ? value : 0;
}

static double read_count(Header *header) {
    return read_number(header, header->count_bytes);
}

static void skip(Header *header, double bytes) {
    expect(header, bytes <= header->length, CLASSIC_CUT);
    if (is_ok(header))
        fseeko(header->file, ((off_t)bytes + 3) / 4 * 4, SEEK_CUR);
}

/* Copies the name into `name`, unless that is null or too short. */
static void read_name(Header *header, char name[CLASSIC_NAME_SIZE]) {
    const double length = read_count(header);
    expect(header, length >= 1 && length <= LONGEST_NAME, CLASSIC_DAMAGED);
    if (is_ok(header) && name && length < CLASSIC_NAME_SIZE)
        fseeko(header->file, -(off_t)fread(name, 1, (size_t)length, header->file), SEEK_CUR);
    skip(header, length);
}

static const int TYPE_SIZES[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};

static int read_type(Header *header) {
    const double type = read_number(header, 4);
    expect(header, type >= 1 && type < LENGTH(TYPE_SIZES), CLASSIC_DAMAGED);
    return is_ok(header) ? (int)type : 0;
}

static int read_list_length(Header *header) {
    read_number(header, 4);
    const double length = read_count(header);
    expect(header, length <= 1e6, CLASSIC_DAMAGED);
    return is_ok(header) ? (int)length : 0;
}

static void skip_attributes(Header *header) {
    for (int left = read_list_length(header); left > 0 && is_ok(header); left--) {
        read_name(header, NULL);
        const double size = TYPE_SIZES[read_type(header)];
        skip(header, size * read_count(header));
    }
}

static void add_to_layout(Header *header, ClassicVariable variable, double begin, double length) {
    ClassicLayout *layout = header->layout;
    if (!layout)
        return;
    expect(header, layout->count < CLASSIC_MOST_VARIABLES && begin + length < 1e15,
           CLASSIC_DAMAGED);
    if (!is_ok(header))
        return;
    variable.begin = (int64_t)begin;
    variable.length = (int64_t)length;
    layout->variables[layout->count++] = variable;
    if (variable.in_records)
        layout->record_bytes += (variable.length * TYPE_SIZES[variable.type] + 3) / 4 * 4;
}

static double length_needed(Header *header, double records) {
    double lengths[MOST_DIMENSIONS] = {0};
    const int dimensions = read_list_length(header);
    expect(header, dimensions <= MOST_DIMENSIONS, CLASSIC_DAMAGED);
    for (int d = 0; d < dimensions && is_ok(header); d++) {
        read_name(header, NULL);
        lengths[d] = read_count(header);
    }
    skip_attributes(header);

    double fixed_end = 0, first_record_end = 0, record_size = 0;
    for (int left = read_list_length(header); left > 0 && is_ok(header); left--) {
        ClassicVariable variable = {0};
        read_name(header, variable.name);
        const double rank = read_count(header);
        expect(header, rank <= MOST_DIMENSIONS, CLASSIC_DAMAGED);
        double size = 1;
        bool in_records = false;
        for (int r = 0; is_ok(header) && r < rank; r++) {
            const double id = read_count(header);
            expect(header, id < dimensions, CLASSIC_DAMAGED);
            if (is_ok(header) && lengths[(int)id] == 0)
                in_records = true;
            else if (is_ok(header))
                size *= lengths[(int)id];
        }
        skip_attributes(header);
        variable.type = read_type(header);
        variable.in_records = in_records;
        read_count(header);
        const double begin = read_number(header, header->offset_bytes);
        add_to_layout(header, variable, begin, size);
        size *= TYPE_SIZES[variable.type];
        const double end = begin + size;
        double *last = in_records ? &first_record_end : &fixed_end;
        *last = end > *last ? end : *last;
        record_size += in_records ? size : 0;
    }
    const double records_end = records > 0 ? first_record_end + (records - 1) * record_size : 0;
    return records_end > fixed_end ? records_end : fixed_end;
}

static double length_of(FILE *file) {
    fseeko(file, 0, SEEK_END);
    return (double)ftello(file);
}

/* Parses the whole header, and returns the file length that it implies. */
static double parse_header(Header *header) {
    char magic[4] = {0};
    rewind(header->file);
    expect(header, fread(magic, 1, 4, header->file) == 4 && memcmp(magic, "CDF", 3) == 0,
           CLASSIC_OTHER_FORMAT);
    header->count_bytes = magic[3] == 5 ? 8 : 4;
    header->offset_bytes = magic[3] == 1 ? 4 : 8;
    expect(header, magic[3] == 1 || magic[3] == 2 || magic[3] == 5, CLASSIC_DAMAGED);
    const double records = read_count(header);
    if (header->layout)
        *header->layout =
            (ClassicLayout){header->count_bytes, records < 1e15 ? (int64_t)records : 0};
    return length_needed(header, records);
}

ClassicVerdict classic_check(FILE *file) {
    Header header = {.file = file, .length = length_of(file)};
    const double needed = parse_header(&header);
    /* A run may have added a frame since the length was first taken. */
    expect(&header, needed <= length_of(file), CLASSIC_CUT);
    return header.verdict;
}

bool classic_layout(FILE *file, ClassicLayout *layout) {
    Header header = {.file = file, .length = length_of(file), .layout = layout};
    parse_header(&header);
    return is_ok(&header);
}

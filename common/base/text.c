#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/numbers.h"

static char *format_list(const char *format, va_list arguments) {
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        fail(EXIT_SYSTEM, "out of memory");
    return text;
}

char *text_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

void text_append(char **text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *tail = format_list(format, arguments);
    va_end(arguments);
    char *joined = text_format("%s%s", *text ? *text : "", tail);
    free(*text);
    free(tail);
    *text = joined;
}

char *text_shell_word(const char *word) {
    static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
                                "0123456789+,-./:=_%@";
    if (*word && word[strspn(word, plain)] == '\0')
        return text_format("%s", word);
    char *quoted = text_format("'");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            text_append(&quoted, "'\\''");
        else if ((unsigned char)*c < ' ')
            text_append(&quoted, "'$'\\x%02x''", (unsigned)*c);
        else
            text_append(&quoted, "%c", *c);
    }
    text_append(&quoted, "'");
    return quoted;
}

int text_distance(const char *a, const char *b) {
    enum { LONGEST = 40 };
    const int m = (int)strnlen(a, LONGEST), n = (int)strnlen(b, LONGEST);
    int edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            int least = i + j;
            if (i > 0 && j > 0)
                least = min_int(edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]),
                                1 + min_int(edits[i - 1][j], edits[i][j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = min_int(least, 1 + edits[i - 2][j - 2]);
            edits[i][j] = least;
        }
    return edits[m][n];
}

static const char *find_counter(const char *pattern) {
    for (const char *c = pattern; (c = strchr(c, '%')); c++) {
        const size_t digits = strspn(c + 1, "0123456789");
        if (digits <= 2 && c[1 + digits] == 'd')
            return c;
    }
    return NULL;
}

bool text_has_counter(const char *pattern) {
    return find_counter(pattern);
}

char *text_numbered(const char *pattern, int number) {
    const char *counter = find_counter(pattern);
    if (!counter)
        return text_format("%s", pattern);
    char *end = NULL;
    const int width = (int)strtol(counter + 1, &end, 10);
    return text_format("%.*s%0*d%s", (int)(counter - pattern), pattern, width, number, end + 1);
}

char *text_without_ending(const char *text, const char *ending) {
    const size_t length = strlen(text), ending_length = strlen(ending);
    return text_format(
        "%.*s",
        (int)(length > ending_length && text_equal(text + length - ending_length, ending)
                  ? length - ending_length
                  : length),
        text);
}

bool text_fits_xml(const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        const int continuation = *c < 0x80   ? 0
                                 : *c < 0xc2 ? -1
                                 : *c < 0xe0 ? 1
                                 : *c < 0xf0 ? 2
                                 : *c < 0xf5 ? 3
                                             : -1;
        if (continuation < 0 || (*c < ' ' && !strchr("\t\n\r", *c)))
            return false;
        for (int i = 1; i <= continuation; i++)
            if ((c[i] & 0xc0) != 0x80)
                return false;
        c += continuation + 1;
    }
    return true;
}

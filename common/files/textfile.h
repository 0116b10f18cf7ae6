/* Text files as people save them: with a byte-order mark, in UTF-16 or UTF-32, with any line ends.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Rewrites the bytes, which have room for one more, as plain text with \n between the lines. Only
 * the ASCII in it keeps its meaning. */
void textfile_decode(char *bytes, size_t size);

typedef struct {
    const char *name; /* for messages */
    char *rest;
    int line;
} TextFile;

/* The next line that has more than blanks or a comment (from #, % or //), or null. */
char *textfile_line(TextFile *file);

/* Cuts the next word off a line, or returns null. Blanks, commas, semicolons and quotes part them.
 */
char *textfile_word(char **line);

/* Reads the rest of the line as numbers, and returns how many there were. It keeps the first
 * `most`. */
int textfile_numbers(const TextFile *file, char *line, double *values, int most);

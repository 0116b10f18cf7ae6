/* Tab-separated tables. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    bool in_row;
} Table;

/* Writes the header row. The column names in `names` are separated by spaces. */
void table_header(Table *table, const char *names);

void table_text(Table *table, const char *text);
void table_numbers(Table *table, const double *values, int count);
void table_end_row(Table *table);

/* Returns "-" for an empty label, which a reader that splits at blanks would miss. No label starts
 * with a dash. */
static inline const char *table_label(const char *label) {
    return *label ? label : "-";
}

#define TABLE_NUMBERS(table, ...)                                                                  \
    table_numbers(table, (const double[]){__VA_ARGS__},                                            \
                  (int)(sizeof((const double[]){__VA_ARGS__}) / sizeof(double)))

/* Writes the numbers, and ends the row. */
#define TABLE_ROW(table, ...) (TABLE_NUMBERS(table, __VA_ARGS__), table_end_row(table))

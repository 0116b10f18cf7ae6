#include "reports/table.h"

#include <math.h>

void table_header(Table *table, const char *names) {
    for (const char *c = names; *c; c++)
        putc(*c == ' ' ? '\t' : *c, table->file);
    table_end_row(table);
}

void table_text(Table *table, const char *text) {
    fprintf(table->file, "%s%s", table->in_row ? "\t" : "", text);
    table->in_row = true;
}

/* Thirteen digits resolve 1e-10 µm across a millimetre, and hide the rounding of decimal times. */
void table_numbers(Table *table, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.13g", values[i] + 0.0);
        table_text(table, isnan(values[i]) ? "nan" : text);
    }
}

void table_end_row(Table *table) {
    putc('\n', table->file);
    table->in_row = false;
}

#include "scene/solute.h"

#include <ctype.h>
#include <string.h>

#include "base/fail.h"

/* A name becomes part of a column's name, and of an array's in XML. */
void solute_check_name(const char *name, const char *where) {
    bool is_plain = strlen(name) < NAME_SIZE && isalpha((unsigned char)*name);
    for (const char *c = name; *c; c++)
        is_plain &= isalnum((unsigned char)*c) || strchr("_-", *c);
    REQUIRE(is_plain,
            "%s '%.70s' must be a letter and then letters, digits, _ or -, and at most %d in all",
            where, name, NAME_SIZE - 1);
}

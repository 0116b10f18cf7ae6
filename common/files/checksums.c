#include "files/checksums.h"

#include <openssl/sha.h>

#include "base/text.h"

static char *lines;

/* A line that starts with a backslash has escapes in its name. */
void checksums_add(const char *name, const void *bytes, size_t size) {
    unsigned char digest[SHA256_DIGEST_LENGTH];
    if (!SHA256(bytes, size, digest))
        fail(EXIT_SYSTEM, "cannot take the checksum of '%s'", name);
    const char *slash = strrchr(name, '/'), *base = slash ? slash + 1 : name;
    text_append(&lines, "%s", strpbrk(base, "\\\n\r") ? "\\" : "");
    for (int i = 0; i < SHA256_DIGEST_LENGTH; i++)
        text_append(&lines, "%02x", digest[i]);
    text_append(&lines, "  ");
    for (const char *c = base; *c; c++)
        text_append(&lines, "%s%c", strchr("\\\n\r", *c) ? "\\" : "",
                    *c == '\n'   ? 'n'
                    : *c == '\r' ? 'r'
                                 : *c);
    text_append(&lines, "\n");
}

const char *checksums_text(void) {
    return lines;
}

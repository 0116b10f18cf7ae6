#!/usr/bin/env bash
# Checks that each folder of the library includes only from those below it in its README's table.
set -euo pipefail
cd "${1:-$(dirname "$0")/../common}"
grep -H '^#include "' ./*/*.[ch] | awk -F '[/"]' '
    BEGIN {
        while ((getline line <"README.md") > 0)
            if (match(line, /^\| `[a-z]*\/`/))
                height[substr(line, 4, RLENGTH - 5)] = -++folders
    }
    !($2 in height) || !($4 in height) || height[$4] > height[$2] { print "against the order of common/README.md: " $0; bad = 1 }
    END { exit bad || !NR }'

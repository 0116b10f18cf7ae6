#!/usr/bin/env bash
# Runs the Bats suites (all, or those named) on the programs in $BUILD, and counts the results.
set -uo pipefail
cd "$(dirname "$0")" || exit 1
export RBFIB_CACHE=${TEST_CACHE:-$BUILD/test-cache}

bats --tap --print-output-on-failure "${@:-.}" | awk '
    { print; fflush() }
    /^ok .* # skip/ { skipped++; next }
    /^ok / { passed++ }
    /^not ok / { failed++ }
    END { printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : "" }'

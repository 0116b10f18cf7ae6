#!/usr/bin/env bash
# Runs the Bats suites (all, or those named) on the programs in $BUILD, and counts the results.
set -uo pipefail
cd "$(dirname "$0")" || exit 1
export RBFIB_CACHE=${TEST_CACHE:-$BUILD/test-cache}
BATS=(bats --tap --timing --print-output-on-failure)

# The suites run side by side, one more than there are cores, as they wait for MPI to start. Each
# reports when it ends, and the longest start first. The one that sends signals to short runs goes
# last and alone, so that they arrive in time.
all_suites() {
    local alone=endurance.bats status=0
    # shellcheck disable=SC2016 # The inner shell expands these.
    printf '%s\n' {builds,pipelines,walls,vessel,open,contact,rigid,unit}.bats *.bats | awk '!seen[$0]++' | grep -vxF $alone | xargs -n 1 -P $(($(nproc) + 1)) \
        bash -c 'report=$("$@"); status=$?; echo "$report"; exit $status' suite "${BATS[@]}" || status=1
    "${BATS[@]}" $alone && return $status
}

if (($#)); then "${BATS[@]}" "$@"; else all_suites; fi | awk '
    { print; fflush() }
    /^ok .* # skip/ { skipped++; next }
    /^ok / { passed++ }
    /^not ok / { failed++ }
    END { printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : "" }'

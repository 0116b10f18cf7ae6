#!/usr/bin/env bash
# Runs the Bats suites (all, those named, or with --quick the tests tagged quick and not slow) on the programs in $BUILD, and counts the results.
set -uo pipefail
cd "$(dirname "$0")" || exit 1
export RBFIB_CACHE=${TEST_CACHE:-$BUILD/test-cache}
BATS=(bats --tap --timing --print-output-on-failure)

# side_by_side [OPTION]...: the suites on standard input, one more at a time than there are cores, as they
# wait for MPI to start. Each reports when it ends.
side_by_side() {
    # shellcheck disable=SC2016 # The inner shell expands these.
    xargs -n 1 -P $(($(nproc) + 1)) bash -c 'report=$("$@"); status=$?; echo "$report"; exit $status' suite "${BATS[@]}" "$@"
}

# The longest start first. The one that sends signals to short runs goes last and alone, so that they arrive in time.
all_suites() {
    local alone=endurance.bats status=0
    printf '%s\n' {builds,pipelines,walls,vessel,open,contact,rigid,unit}.bats *.bats | awk '!seen[$0]++' | grep -vxF $alone | side_by_side || status=1
    "${BATS[@]}" $alone && return $status
}

quick_tests() { grep -l '^# bats .*_tags=quick' -- *.bats | sort -r | side_by_side --filter-tags 'quick,!slow'; }

case ${1-} in
'') all_suites ;;
--quick) quick_tests ;;
*) "${BATS[@]}" "$@" ;;
esac | awk '
    { print; fflush() }
    /^ok .* # skip/ { skipped++; next }
    /^ok / { passed++ }
    /^not ok / { failed++ }
    END { printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : "" }'

#!/usr/bin/env bats
# The promises of common/README.md to whoever adds to the code.
load helpers

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    cp -r "$ROOT/common" .
}

compiles() { cc -std=c11 -D_GNU_SOURCE -Icommon -Wno-psabi -Werror=implicit-function-declaration -fsyntax-only "$@"; }

# fails_after FILE SED-SCRIPT SOURCE MESSAGE
fails_after() {
    compiles "common/$3"
    sed -i -z "$2" "common/$1"
    run -1 compiles "common/$3"
    [[ $output == *"$4"* ]]
}

# bats test_tags=quick
@test "a law or a kind that forgets a part fails to compile" {
    fails_after scene/catalogue.h 's/X(RUBBER, "rubber", rubber)/& X(NEW, "new", new)/' reference/force.c new_response
    cp "$ROOT/common/scene/catalogue.h" common/scene
    fails_after models/sphere.c 's/,\s*{{0.25, 0.55, 0.85}}//' models/sphere.c colour
}

# bats test_tags=quick
@test "the solver in single precision calls nothing that computes in double" {
    grep -lF base/real.h "$BUILD"/double/common/*/*.d | sed 's/d$/o/' | xargs nm --defined-only --extern-only |
        awk 'NF == 3 { print $3 }' | sort -u >generic
    grep -qx fluid_euler_step generic
    [[ -z $(nm --undefined-only "$BUILD/single/solver.o" | awk '{ print $2 }' | sort | comm -12 - generic) ]]
    fails_after job/job.h 's|#pragma once|&\n#include "base/real.h"|' job/job.c 'includes base/real.h'
}

# bats test_tags=quick
@test "the linter finds numerics that know of the command line" {
    "$ROOT/tests/layers.sh" common
    echo '#include "cli/options.h"' >>common/step/step.c
    run -1 "$ROOT/tests/layers.sh" common
    [[ $output == *step/step.c*cli/options.h* ]]
}

# bats test_tags=quick
@test "the step's calls are numbered as the manual's parts are" {
    diff <(sed -n 's|.*/\* \([0-9]*\) \*/$|\1|p' common/step/step.c | sort -n) \
        <(sed -n '/^\.SH ONE STEP/,/^\.SH THE FLUID/s/^\.IP \([0-9]*\)\..*/\1/p' "$ROOT/man/rbfib-method.7")
    grep -q '/\* 1 \*/' common/step/step.c
}

# bats test_tags=quick
@test "each source file that the guide or a comment names exists" {
    cd common
    grep -ohE '\b[a-z]+/[a-z_0-9]+\.(c|h|def)\b' README.md ./*/*.[ch] | grep -vE '^(sys|linux|openssl)/' | sort -u >../names
    (($(wc -l <../names) > 100))
    while read -r name; do
        [[ -e $name || -e $ROOT/$name || -e $ROOT/tests/$name ]] || { echo "no $name" && false; }
    done <../names
}

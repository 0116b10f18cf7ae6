#!/usr/bin/env bats
# The manual, the help and the completion.
load helpers

tools() { basename -a -s .c "$ROOT"/tools/*.c; }

# examples PAGE LANGUAGE: the displays that a comment marks as runnable.
examples() {
    sed -n "/^\.\\\\\" run: $2\$/,/^\.EE/p" "$1" | sed -e '/^\./d' -e 's/\\-/-/g' -e 's/\\(aq/'\''/g' -e 's/\\e/\\/g'
}

@test "every tool has help, a version, and a page with its present options" {
    for tool in $(tools); do
        "$tool" --help | grep -- '--quiet'
        [[ $("$tool" --version) =~ ^$tool\ \(rbfib\)\ [0-9.]+$ ]]
        sed -n '/^\.\\" From the option table/,/^\.\\" End/p' "$ROOT/man/$tool.1" | sed '1d;$d' | diff - <("$tool" --print-manual)
    done
    cell-gen domain --help | tr -s ' \n' ' ' | grep -- '--viscosity Q of the fluid; a viscosity, such as 1.2cP (default: 1cP)'
}

@test "the pages are sound roff" {
    for page in "$ROOT"/man/*; do
        run -0 groff -k -t -man -Tutf8 -ww -z "$page"
        [[ -z $output ]]
    done
}

@test "the files' page names every variable of a scene" {
    ncdump -h "$ROOT/tests/data/format-1.nc" | sed -n 's/^\t[a-z]* \([a-z_]*\).* ;$/\1/p' >names
    (($(wc -l <names) > 50))
    while read -r name; do
        grep -qw -- "$name" "$ROOT/man/rbfib-files.5"
    done <names
}

@test "the pages' examples run" {
    for page in "$ROOT"/man/*; do
        mkdir "${page##*/}"
        examples "$page" sh >example.sh
        [[ -s example.sh || $page == *method* ]]
        (cd "${page##*/}" && bash -e -o pipefail ../example.sh >/dev/null)
    done
    examples "$ROOT/man/rbfib-files.5" python >example.py
    cd rbfib-files.5
    python_with xarray ../example.py | grep 'um us-1'
}

@test "completion offers commands, options and their words" {
    offers() {
        bash -c 'source <("$1" --print-completion); COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); "_$1"; echo "${COMPREPLY[*]}"' - "$@"
    }
    [[ $(offers ib-analyze p) == 'points profile platelets' ]]
    [[ $(offers cell-gen endothelium --s) == '--shape --stiffness' ]]
    [[ $(offers ibstep in.nc --kernel '') == 'bspline roma cosine' ]]
}

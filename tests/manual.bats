#!/usr/bin/env bats
# The manual, the help and the completion.
load helpers

tools() { basename -a -s .c "$ROOT"/tools/*.c; }

# examples PAGE LANGUAGE: the displays that a comment marks as runnable.
examples() {
    sed -n "/^\.\\\\\" run: $2\$/,/^\.EE/p" "$1" | sed -e '/^\./d' -e 's/\\-/-/g' -e 's/\\(aq/'\''/g' -e 's/\\e/\\/g'
}

# bats test_tags=quick
@test "every tool has help, a version, and a page with its present options" {
    for tool in $(tools); do
        "$tool" --help | grep -- '--quiet'
        [[ $("$tool" --version) =~ ^$tool\ \(rbfib\)\ [0-9.]+$ ]]
        sed -n '/^\.\\" From the option table/,/^\.\\" End/p' "$ROOT/man/$tool.1" | sed '1d;$d' | diff - <("$tool" --print-manual)
    done
    cell-gen domain --help | tr -s ' \n' ' ' | grep -- '--viscosity Q of the fluid; a viscosity, such as 1.2cP (default: 1cP)'
}

# bats test_tags=quick
@test "the pages are sound roff" {
    for page in "$ROOT"/man/*; do
        run -0 groff -k -t -man -Tutf8 -ww -z "$page"
        [[ -z $output ]]
    done
}

@test "the files' page names every variable of a scene" {
    cell-gen domain --size 6,6,6 --spacing 0.5 | cell-gen vessel --diameter 5 | cell-gen rbc -q --at 3,3,3 --radius 1.5 --stress-free oblate --rigid |
        cell-gen injury --everywhere --binds rbc | cell-gen solute oxygen | cell-gen source oxygen --wall --flux 0 | cell-gen activation | ibstep -q --for 0 -o scene.nc
    ibstep -q scene.nc --for 0 --compact -o compact.nc
    echo 0 6 6 12 6 6 10 >tube.txt
    cell-gen domain --size 12,12,12 --spacing 1 | cell-gen vessel -q --network tube.txt |
        cell-gen opening 0 -q --flow-rate 1e6um3/s --waveform <(printf "%s\n" 0,1 1,2 2,1) --platelets 1e5/uL --develop 0 | cell-gen solute oxygen | ibstep -q --for 0 -o open.nc
    cat <(ncdump -h scene.nc) <(ncdump -h compact.nc) <(ncdump -h open.nc) | sed -n 's/^\t[a-z]* \([a-z_0-9]*\).* ;$/\1/p' >names
    # Those scenes have every row of the table.
    sed -n '/SOLUTE_STATE/d; s/^[A-Z_]*([^"]*, [0-9], "\([a-z_0-9]*\)".*/\1/p' "$ROOT/common/scene/table.def" >rows
    (($(wc -l <rows) > 60))
    run -1 grep -vxFf names rows
    guards=$(ib-analyze guards scene.nc | sed -n 1p | cut -f 3- | tr '\t' '|')
    sed -E "/^feed_point/! s/^feed_//; s/(^|_)($guards)_(share|in_frame|in_run)/\\1GUARD_\\3/" names | while read -r name; do
        grep -qw -- "$name" "$ROOT/man/rbfib-files.5"
    done
    for guard in ${guards//|/ }; do
        grep -qF "\\fB$guard\\fR" "$ROOT/man/rbfib-method.7"
    done
}

# bats test_tags=quick
@test "the files' page names every variable of an operator file" {
    rbf-precompute -q --data 50 --sample 50 --degree 0 --dense -o operators.nc
    ncdump -h operators.nc | sed -n 's/^\t[a-z]* \([a-z_]*\).* ;$/\1/p' >names
    grep -qx edge_weight names
    sed -n 's/\\f[BR]//g; /^\.SH OPERATOR FILES/,/^\.SH/p' "$ROOT/man/rbfib-files.5" >section
    while read -r name; do
        grep -qw -- "$name" section
    done <names
}

# bats test_tags=quick
@test "no list of options repeats a heading, or gives every time the same example" {
    for tool in $(tools); do
        [[ -z $("$tool" --print-manual | grep '^\.SS' | sort | uniq -d) ]]
        run -1 grep 'a time, such as 2ms' <("$tool" --print-manual)
    done
    ib-export vtk --help | tr -s ' \n' ' ' | grep -- '--time T [^(]*(default: every frame)'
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

# bats test_tags=quick
@test "completion offers commands, options and their words" {
    offers() {
        bash -c 'source <("$1" --print-completion); COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); "_$1"; echo "${COMPREPLY[*]}"' - "$@"
    }
    [[ $(offers ib-analyze p) == 'points profile platelets probe' ]]
    [[ $(offers cell-gen endothelium --s) == '--shape --stiffness' ]]
    [[ $(offers ibstep in.nc --kernel '') == 'bspline roma cosine composite sharp' ]]
    [[ $(offers ibstep --guards c) == 'contact creases' ]]
}

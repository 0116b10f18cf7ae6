#!/usr/bin/env bats
# Other builds: installed from the tarball, and under the sanitizers.
# shellcheck disable=SC2030,SC2031 # each test means its variables to be its own
load helpers

build() { env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u MPIEXEC make -s -j"$(nproc)" "$@" >/dev/null; }

@test "a portable build with clang and MPICH installs from the tarball, runs without its source, and uninstalls" {
    build -C "$ROOT" dist BUILD="$PWD"
    tar -xzf rbfib-*.tar.gz
    prefix="$PWD/my prefix"
    build -C rbfib-*/ install CC=clang MPI=mpich ARCH= CFLAGS=-O0 PREFIX="$prefix"
    blood | ibstep -q --for 200us -o expected.nc
    rm -r rbfib-*/
    (
        PATH="$prefix/bin:/usr/bin:/bin"
        ldd "$prefix/bin/ibstep" | grep libmpich
        blood | ibstep -n 2 --for 200us -o run.nc
        between 0 1e-4 "$(distance run.nc expected.nc)"
        [[ $(ncdump -h run.nc | grep rbfib_commit) == "$(ncdump -h expected.nc | grep rbfib_commit)" ]]
        cp -r "$prefix/share/rbfib/pipelines" mine
        build -C mine wobble WOBBLE_RUN='--for 2ms --every 0.5ms'
        [[ -s mine/out/quick/wobble/figure.png ]]
    )
    [[ -f $prefix/share/man/man7/rbfib.7 && -f $prefix/share/bash-completion/completions/ibstep ]]
    tar -xzf rbfib-*.tar.gz
    build -C rbfib-*/ uninstall PREFIX="$prefix"
    [[ -z $(find "$prefix" -type f) ]]
}

@test "the sanitizers find nothing" {
    sanitized=$BUILD/sanitized
    build -C "$ROOT" test-programs BUILD="$sanitized" \
        CFLAGS='-Og -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
    PATH=$sanitized/bin:$PATH
    export LSAN_OPTIONS=suppressions=$ROOT/tests/data/leaks.supp:print_suppressions=0
    for unit in input state contact coupling coupling-single 'fluid-single divergence_free' 'fluid pcg_agrees_with_direct'; do
        # shellcheck disable=SC2086
        "$sanitized"/tests/unit/$unit
    done
    for cases in "$ROOT"/tests/fuzz/cases/*; do
        "$sanitized/tests/fuzz/${cases##*/}-replay" "$cases"/*
    done
    rbf-precompute --data 75 --sample 151 --dense -o operators.nc
    blood 0.8 | ibstep -q --for 100us --every 25us --stop-when steady --checkpoint state -o run.nc
    ibstep -q run.nc --reference --scheme rk2 --kernel roma --for 2us -o out.nc
    ASAN_OPTIONS=detect_leaks=0 ibstep -n 3 run.nc --for 100us -o out.nc
    run -3 env ASAN_OPTIONS=detect_leaks=0 ibstep run.nc --for 20ms --dt 400us -o out.nc
    cell-gen domain --size 12,12,12 --spacing 0.8 --pressure-gradient 1e5Pa/m | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.2 --viscosity-ratio 5 | ibstep --for 100us | ib-analyze radial >/dev/null
    python_with struct "$ROOT/tests/meshes.py" corner obj >corner.obj
    cell-gen domain --size 12,12,12 --spacing 0.8 --top 1mm/s | cell-gen sphere -q --at 6,2,6 --shape corner.obj |
        cell-gen rbc -q --at 6,8,6 --preset real | ibstep -q --for 50us | ib-analyze stress >/dev/null
    echo 0 6 6 16 6 6 10 >tube.txt
    cell-gen domain --size 16,12,12 --spacing 1 | cell-gen vessel -q --network tube.txt | cell-gen obstacle -q --pillar 8,1 --diameter 2 |
        cell-gen opening 0 -q --flow-rate 4e5um3/s --hematocrit 0.1 --develop 0 --data 100 --sample 400 |
        cell-gen sphere --radius 1.5 --at 13,6,6 --data 100 --sample 400 | ibstep -q --for 0.4ms --every 0.2ms -o open.nc
    ib-analyze events open.nc >/dev/null
    ib-analyze segments open.nc --network tube.txt >/dev/null
    cell-gen set -q open.nc --spacing 0.8 | ibstep -q --for 50us --estimate >/dev/null
    cell-gen solute oxygen open.nc | cell-gen solute adp --diffusivity 250um2/s | cell-gen source oxygen --wall --at 8,1,6 --radius 3 --concentration 0 |
        cell-gen source adp --at 3,6,6 --radius 1 --rate 1e-17mol/s | cell-gen activation --agonist adp | ibstep -q --for 50us -o solutes.nc
    cell-gen set -q solutes.nc --spacing 0.8 | ibstep -q --for 10us | ib-analyze openings >/dev/null
    ib-analyze probe solutes.nc --at 8,6,6 >/dev/null
    ib-render solutes.nc --slice x=8 --color solute:adp --width 100 -o solutes.png
    ib-export vtk -q solutes.nc -o solutes
    python_with math "$ROOT/tests/open_meshes.py" tee >tee.stl
    cell-gen domain --size 40,10,28 --spacing 1 | cell-gen vessel -q --open --stl tee.stl -o tee.nc
    cell-gen domain --size 8,6,6 --spacing 0.5 --top 1mm/s --aggregation 1uJ/m2 | cell-gen platelet -q --at 2,0.8,3 | cell-gen platelet -q --at 2,2.5,3 |
        cell-gen rbc -q --radius 1.5 --at 6,3,3 | cell-gen rbc -q --radius 1.5 --at 6,4.8,3 | cell-gen injury --everywhere --on-rate 1e5/s --off-rate 1e4/s |
        ibstep -q --for 0.2ms | cell-gen remove --cell 0 | cell-gen injury --at 1,0,1 --radius 1 --site-density 5/um2 -o stuck.nc
    for report in bonds aggregates stress events; do
        ib-analyze $report stuck.nc >/dev/null
    done
    ib-render stuck.nc --width 100 -o stuck.png
    ib-export vtk stuck.nc -o stuck
    for report in info energy guards cells points profile flow gaps platelets events motion rheology; do
        ib-analyze $report run.nc >/dev/null
    done
    ib-render run.nc --color tension --width 200 -o run.png
    ib-export vtk run.nc -o run
    ib-export stl run.nc -o run
}

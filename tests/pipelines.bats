#!/usr/bin/env bats
# The experiments, at their quick size.
load helpers

OUT=$BATS_FILE_TMPDIR/out

pipeline() { env -u MAKEFLAGS -u MAKELEVEL make -C "$ROOT/pipelines" BIN="$BUILD/bin" OUT="$OUT" "$@"; }
result() { column "${@:2}" <"$OUT/$1/table.tsv"; }

setup_file() {
    pipeline -j2 all >"$BATS_FILE_TMPDIR/log" 2>&1 || { tail -n 20 "$BATS_FILE_TMPDIR/log"; false; }
}

@test "every experiment ends in a table and a figure" {
    for rules in "$ROOT"/pipelines/*/rules.mk; do
        name=$(basename "$(dirname "$rules")")
        (($(wc -l <"$OUT/$name/table.tsv") > 1))
        head -c 4 "$OUT/$name/figure.png" | grep -q PNG
    done
}

@test "the relaxing cell converges at first order or better, and loses energy" {
    result relaxation order 'c["r"] == 2 && c["norm"] ~ /l2/' | between 1 8
    result energy difference_percent 'c["time_us"] == 0' | between -0.01 0.01
    result energy total_erg 'c["time_us"] == 18' | between 7e-11 1.1e-10
}

@test "a red cell tumbles at 50/s and tank-treads at 1000/s" {
    [[ $(result shear motion | xargs) == 'tumbling tank-treading' ]]
}

@test "the other quick runs give sound figures" {
    result collisions least_gap_um 'c["case"] != "edge_face"' | between 0.3 0.79
    # That edge starts 1.37 µm from the floor of the dimple.
    result collisions least_gap_um 'c["case"] == "edge_face"' | between 0.3 1.36
    result blood profile_difference_percent 'c["case"] == "bare"' | between 0 4
    result endurance volume_error_percent | between 0 0.1
    result sweep relative_viscosity | between 1.3 4
}

@test "nothing is made twice, and a changed setting makes only what depends on it" {
    run -0 pipeline all
    [[ $output != *ibstep* && $output != *gnuplot* ]]
    run -0 pipeline paper WOBBLE_RUN='--for 2ms --every 0.5ms'
    [[ $(grep -c '^ibstep' <<<"$output") == 1 ]]
}

@test "an interrupted experiment goes on from its checkpoint" {
    env -u MAKEFLAGS -u MAKELEVEL setsid make -C "$ROOT/pipelines" BIN="$BUILD/bin" OUT="$OUT" wobble WOBBLE_RUN='--for 30ms --every 0.5ms' 3>&- &
    wait_until has_frames 8 "$OUT/wobble/run.nc.part"
    kill -TERM -- -$!
    wait $! || true
    wait_until test -f "$OUT/wobble/run.nc.checkpoint"
    run -0 pipeline wobble WOBBLE_RUN='--for 30ms --every 0.5ms'
    [[ $output == *'going on from'* ]]
    [[ $(parameter frames "$OUT/wobble/run.nc") == 61 ]]
}

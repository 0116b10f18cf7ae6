#!/usr/bin/env bats
# Runs that are left alone: checkpoints, signals and full disks.
load helpers

LONG=(--for 30ms --every 0.5ms)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    one_cell >start.nc
    ibstep -q start.nc "${LONG[@]}" -o unbroken-1.nc
    ibstep -n 2 start.nc "${LONG[@]}" -o unbroken-2.nc
}

no_process_has() { ! pgrep -f -- "$1" >/dev/null; }
is_tidy() { [[ -z $(ls -A tmp) && -z $(find . -name '.?*') ]]; }

@test "after kill -9, the same command ends with the bytes of an unbroken run" {
    for ranks in 1 2; do
        command=(ibstep -q -n "$ranks" "$BATS_FILE_TMPDIR/start.nc" "${LONG[@]}" --checkpoint "$PWD/state-$ranks" --checkpoint-every 20ms -o "run-$ranks.nc")
        for frames in 5 20 35; do
            "${command[@]}" 3>&- &
            wait_until has_frames $frames run-$ranks.nc
            kill -9 $! || true
            wait $! || true
        done
        wait_until no_process_has "$PWD/state-$ranks"
        "${command[@]}"
        cmp run-$ranks.nc "$BATS_FILE_TMPDIR/unbroken-$ranks.nc"
    done
    wait_until is_tidy
}

@test "signals save a checkpoint and exit 75, and another rank count goes on from it" {
    frames=0
    for pair in USR1:1 TERM:2 INT:1 USR1:2; do
        ibstep -q -n ${pair#*:} "$BATS_FILE_TMPDIR/start.nc" "${LONG[@]}" --checkpoint state -o run.nc 3>&- &
        wait_until has_frames $((frames + 2)) run.nc
        kill -${pair%:*} $!
        status=0
        wait $! || status=$?
        ((status == 75))
        frames=$(parameter frames run.nc)
        is_tidy
    done
    ibstep -n 3 "$BATS_FILE_TMPDIR/start.nc" "${LONG[@]}" --checkpoint state -o run.nc
    diff <(report gaps run.nc | cut -f1) <(report gaps "$BATS_FILE_TMPDIR/unbroken-1.nc" | cut -f1)
    between 0 0.02 "$(distance run.nc "$BATS_FILE_TMPDIR/unbroken-1.nc")"
}

@test "--max-wall-time stops a run into a pipe, which ends whole in the end" {
    stops=0
    until ibstep -q "$BATS_FILE_TMPDIR/start.nc" "${LONG[@]}" --checkpoint state --max-wall-time $((1 + 30 * stops))ms >run.nc; do
        (($? == 75 && ++stops < 200))
    done
    ((stops > 0))
    cmp run.nc "$BATS_FILE_TMPDIR/unbroken-1.nc"
}

@test "without a checkpoint, a stopped run's output is a scene to go on from" {
    run -75 ibstep "$BATS_FILE_TMPDIR/start.nc" --for 30ms --max-wall-time 1ms -o part.nc
    ibstep -q part.nc --until 30ms -o rest.nc
    [[ $(distance rest.nc "$BATS_FILE_TMPDIR/unbroken-1.nc") == 0 ]]
}

@test "a checkpoint of another input or other options, or without its frames, is refused" {
    one_cell >a.nc
    one_cell --shear-modulus 3e-3dyn/cm >b.nc
    run -75 ibstep a.nc "${LONG[@]}" --checkpoint state --max-wall-time 1ms -o run.nc
    cp run.nc kept.nc
    refuses 'different input' ibstep b.nc "${LONG[@]}" --checkpoint state -o run.nc
    refuses 'different options' ibstep -n 2 a.nc "${LONG[@]}" --kernel roma --checkpoint state -o run.nc
    refuses 'different options' ibstep a.nc "${LONG[@]}" --guards volume --checkpoint state -o run.nc
    refuses 'lacks the frames' ibstep -q a.nc "${LONG[@]}" --checkpoint state -o other.nc
    cmp run.nc kept.nc
}

@test "a full disk exits 1 and spoils no earlier file" {
    one_cell >start.nc
    ibstep -q start.nc --for 10us -o earlier.nc
    cp earlier.nc kept.nc
    limited() { (ulimit -f 600 && "$@"); }
    run -1 limited ibstep start.nc --for 5ms --every 10us -o earlier.nc
    cmp earlier.nc kept.nc
    run -1 limited ibstep start.nc --for 5ms --every 10us -o new.nc
    [[ $output == *"cannot write 'new.nc'"* ]]
    has_frames 2 new.nc
    for command in 'ibstep --for 10us' 'ibstep -n 2 --for 10us' 'cell-gen remove --kind rbc' 'ib-analyze points'; do
        run -1 bash -c "$command start.nc >/dev/full"
        [[ $output == *'No space left'* ]]
    done
    is_tidy
}

@test "a terminal gets a progress bar, and no netCDF" {
    script -qec "ibstep '$BATS_FILE_TMPDIR/start.nc' --for 30ms -o run.nc" screen
    grep -qE '\[#+ *\] +[0-9]+% [0-9.]+/30 ms, step [0-9.]+ us, [0-9.]+ s/ms, .* left' screen
    run -2 script -qec 'cell-gen domain --size 4,4,4 --spacing 1' screen
    grep -q 'will not go to a terminal' screen
}

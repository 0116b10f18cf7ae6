#!/usr/bin/env bats
# The control of the step: trouble is cured or told, and frames change nothing.
load helpers

# A heavy fluid coasts on after its walls have stopped. The automatic step follows the driving, so
# its first 12.5 µs carry the cell too far.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cell-gen domain --size 12,8,12 --spacing 0.5 --top 250mm/s --bottom 250mm/s --start steady --density 20g/cm3 |
        cell-gen rbc --at 6,4,6 | cell-gen set --top 0 --bottom 0 -o start.nc
    ibstep -q start.nc --for 3ms -o unbroken.nc
}

is_unbroken() { diff <(values "$1" resume_base,resume_velocity,resume_pressure,rollback_time) <(values "$2" resume_base,resume_velocity,resume_pressure,rollback_time) >/dev/null && [[ $(distance "$1" "$2") == 0 ]]; }

@test "the automatic step rolls back from an instability, says so, records it, and recovers" {
    run -0 ibstep "$BATS_FILE_TMPDIR/start.nc" --for 3ms -o run.nc
    [[ $output == *'going back to 0 us with a step of 6.25 us'*'12.5 us again'* ]]
    cmp run.nc "$BATS_FILE_TMPDIR/unbroken.nc"
    [[ $(parameter rollbacks run.nc) == $(grep -c 'going back' <<<"$output") ]]
    values run.nc rollback_step | grep -q 'rollback_step = 6.25, '
    ib-analyze cells run.nc | column area_um2 | near 134.187 0.01
}

@test "frames and fields do not change a run that rolls back, and none is from the steps undone" {
    for every in 12.5us 0.1ms; do
        ibstep -q "$BATS_FILE_TMPDIR/start.nc" --for 3ms --every $every --fields-every 0.35ms -o $every.nc
        is_unbroken $every.nc "$BATS_FILE_TMPDIR/unbroken.nc"
    done
    ibstep -q "$BATS_FILE_TMPDIR/start.nc" --for 50us -o early.nc
    diff <(report points 12.5us.nc --to 50us) <(report points early.nc)
}

@test "a run that is split before, across or after its rollback is the unbroken one" {
    for time in 12.5us 50us 100us 162.5us 1ms 2ms; do
        ibstep -q "$BATS_FILE_TMPDIR/start.nc" --for $time | ibstep -q --until 3ms -o parts.nc
        is_unbroken parts.nc "$BATS_FILE_TMPDIR/unbroken.nc"
    done
}

@test "so is dense blood that needs two levels of substeps, on two ranks" {
    # With no walls, it goes ever faster.
    cell-gen domain --size 12,12,12 --spacing 0.5 --periodic --pressure-gradient 150kPa/m | blood-init rbcs -q --hematocrit 0.4 -o dense.nc
    # So loose a tolerance leaves the trouble to the cuts.
    run=(ibstep -q -n 2 --step-tolerance 1um)
    "${run[@]}" dense.nc --for 2ms -o whole.nc
    between 2 100 "$(parameter rollbacks whole.nc)"
    "${run[@]}" dense.nc --for 0.75ms --every 50us | "${run[@]}" --for 0.85ms | "${run[@]}" --until 2ms -o parts.nc
    is_unbroken parts.nc whole.nc
}

@test "a list that outgrows its room in the output keeps all, and so do the frames" {
    ibstep -q "$BATS_FILE_TMPDIR/start.nc" --for 0 -o short.nc
    ncap2 -s 'rollback_count=64; rollback_time(:)=0.0; rollback_step(:)=1.0' short.nc full.nc
    for name in short full; do
        ibstep -q $name.nc --for 0.5ms --every 0.1ms --fields-every 0.2ms -o $name-run.nc
    done
    (($(parameter rollbacks full-run.nc) == 64 + $(parameter rollbacks short-run.nc)))
    values full-run.nc rollback_step | tr -d ' \n' | grep -q '=\(1,\)\{64\}6.25,'
    diff <(values short-run.nc time,field_time,position,u,p,volume_share) <(values full-run.nc time,field_time,position,u,p,volume_share)
    [[ -z $(find . -name '.?*') ]]
}

@test "a fixed step that is too long exits 3" {
    one_cell >cell.nc
    # The first run of each ends within a cycle, and the second after one.
    for steps in 6 15; do
        run -3 ibstep cell.nc --for $((200 * steps))us --dt 200us -o run.nc
        [[ ${lines[-1]} == *'the flow near'*'try a smaller --dt' ]]
    done
    blood 0.8 >blood.nc
    run -3 ibstep blood.nc --for 20ms --dt 400us -o run.nc
    [[ ${lines[-1]} == *'oscillates from step to step'*'try a smaller --dt' ]]
    ibstep -q cell.nc --for 2.25ms --dt 150us -o run.nc
}

@test "plasma alone may cross many grid cells in a step" {
    cell-gen domain --size 2,4,2 --spacing 0.25 --top 30mm/s | ibstep --for 5ms --dt 100us | ib-analyze flow | column wall_shear_stress_pa | near 7.5 1e-9
}

@test "trouble that the run goes on with is noted" {
    cell-gen domain --size 8,8,8 --spacing 0.5 | cell-gen sphere --at 4,4,4 --stretch 0.7,0.7,0.7 -o shrunk.nc
    run -0 ibstep shrunk.nc --for 2us --dt 0.1us -o run.nc
    [[ $(grep -c 'times its area; the run goes on' <<<"$output") == 1 ]]
}

@test "--stop-on-force asks for a smaller step, also when the step is automatic" {
    cell-gen domain --size 20,8,10 --spacing 0.5 | cell-gen rbc --at 10,4,5 --stretch 2.05,0.8,0.8 -o taut.nc
    run -3 ibstep taut.nc --for 100us --stop-on-force -o run.nc
    [[ ${lines[-1]} == *'allows only a step of'*'try a smaller --dt' ]]
}

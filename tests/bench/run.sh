#!/usr/bin/env bash
# The benchmark that README.md here describes. Usage: run.sh [PART]...
set -euo pipefail
export LC_ALL=C
SOURCE=$PWD
mkdir -p "$BUILD/bench"
cd "$BUILD/bench"

# HemoCell's cost in yardsticks, for each simulated ms.
HEMOCELL=45400

# The release that is timed beside this one. EARLIER_BUILD may name a ready build of it.
EARLIER=65252b2
EARLIER_BUILD=${EARLIER_BUILD:+$(cd "$SOURCE" && realpath -e "$EARLIER_BUILD")}
: "${EARLIER_BUILD:=$PWD/$EARLIER/build}"

# Every simulated time is this share of the usual one. A small share only shows that the script works.
LENGTH=${BENCH_LENGTH:-1}
REPEATS=${BENCH_REPEATS:-3}

# What the stages on the grid must do in the paper's step, on both ranks together: Mflop, and MB that
# no core's own cache can keep. README.md tells how they are counted.
WORK=('wall 16 6' 'fluid 136 65')

calc() { awk "BEGIN { printf \"%.4g\n\", $1 }"; }
row() { printf '%-66s %10s  %s\n' "$@"; }
ms() { echo "$(calc "$LENGTH * $1")ms"; }
repeats() { seq "$REPEATS"; }
median() { sort -g | awk '{ all[NR] = $1 } END { print all[int((NR + 1) / 2)] }'; }

# measure NAME IBSTEP-ARGUMENT...: adds a run's --timing to the file NAME.
measure() { ibstep -q "${@:2}" --timing -o out.nc 2>>"$1.timing"; }
timed() { awk -v name="$2" '$2 == name { print $3 }' "$1.timing" | median; }
per_step() { calc "$(timed "$1" total) - $(timed "$1" output)"; }

ratio() { calc "$(timed "$1" cost) / $(timed "$2" cost)"; }

# earlier COMMAND...: with that release's programs, if they are given or the history is there to build them from.
earlier() {
    if [[ ! -x $EARLIER_BUILD/bin/ibstep ]]; then
        git -C "$SOURCE" cat-file -e $EARLIER 2>/dev/null || return 0
        mkdir -p $EARLIER
        git -C "$SOURCE" archive $EARLIER | tar -xC $EARLIER
        MAKEFLAGS='' make -C $EARLIER -j"$(nproc)" BUILD=build >earlier.log 2>&1
        EARLIER_BUILD=$PWD/$EARLIER/build
    fi
    mkdir -p earlier
    (cd earlier && PATH=$EARLIER_BUILD/bin:$PATH "$@")
}

both() {
    "$@"
    earlier "$@"
}

# beside NAME ROW WORDS: a row of --timing, with the earlier release's.
beside() {
    local note
    note=$(awk -v name="$2" '$2 == name { print $4; exit }' "$1.timing")
    [[ ! -s earlier/$1.timing ]] ||
        note+="; $(calc "$(timed "$1" "$2") / $(timed "earlier/$1" "$2")") of $EARLIER's $(timed "earlier/$1" "$2")"
    row "$3" "$(timed "$1" "$2")" "$note"
}

# against NAME: how many times more the earlier release costs.
against() { [[ ! -s earlier/$1.timing ]] || echo "$EARLIER costs $(ratio "earlier/$1" "$1") times as much"; }

# box X Z SPACING SPEED
box() { cell-gen domain --size "$1,12,$2" --spacing "$3" --top "$4" --flow-angle 45deg | cell-gen endothelium --shape bumpy; }

# blood X Z CELLS
blood() { box "$1" "$2" 0.2 12mm/s | blood-init rbcs -q --count "$3" --seed 1; }

# develop SPACING: the paper's box. It settles in settled-SPACING.nc, and goes on with platelets to paper-SPACING.nc.
develop() {
    [[ ! -s settled-$1.timing ]] || return 0
    box 16 16 "$1" 12mm/s | blood-init rbcs -q --count 8 --seed 1 -o start.nc
    measure "settled-$1" -n 2 start.nc --for "$(ms 17)" --every "$(ms 0.5)"
    mv out.nc "settled-$1.nc"
    blood-init platelets "settled-$1.nc" --count 2 --seed 1 | ibstep -q -n 2 --for "$(ms 0.5)" -o "paper-$1.nc"
}

# The least, so that a disturbed yardstick cannot flatter the ratios.
yardstick() { sort -g yardsticks | awk 'NR == 1'; }

speed() {
    local spacing cost
    for spacing in 0.2 0.4; do both develop $spacing; done
    for _ in $(repeats); do
        "$BUILD/tests/bench/yardstick" >>yardsticks
        both measure paper-0.2 -n 2 paper-0.2.nc --for "$(ms 2)"
        both measure paper-0.4 -n 2 paper-0.4.nc --for "$(ms 8)"
    done
    for spacing in 0.2 0.4; do
        beside paper-$spacing cost "the paper's box at h = $spacing, two ranks"
        beside paper-$spacing mean_step '  its step'
        beside paper-$spacing memory '  memory of both ranks'
    done
    cost=$(calc "1000 * $(timed paper-0.2 cost) / $(yardstick)")
    row 'yardsticks for each simulated ms, at h = 0.2' "$cost" "of $(yardstick) ms"
    row "  HemoCell's usual setting, over this" "$(calc "$HEMOCELL / $cost")"
}

limits() {
    local flops bytes stage name arithmetic memory least
    "$BUILD/tests/bench/limits" >/dev/null &
    read -r flops bytes < <("$BUILD/tests/bench/limits")
    wait
    row "each core's limits, side by side" "$flops" "Gflop/s, and $bytes GB/s"
    for stage in "${WORK[@]}"; do
        read -r name arithmetic memory <<<"$stage"
        least=$(calc "($arithmetic / $flops > $memory / $bytes ? $arithmetic / $flops : $memory / $bytes) / 2")
        row "  $name" "$(timed two "$name")" "ms/step, $(calc "$(timed two "$name") / $least") times its limit"
    done
}

stages() {
    local name start
    develop 0.2
    for _ in $(repeats); do
        measure two -n 2 paper-0.2.nc --for "$(ms 2)"
        measure composite -n 2 paper-0.2.nc --for "$(ms 2)" --kernel composite
        measure one paper-0.2.nc --for "$(ms 2)"
        ibstep -q paper-0.2.nc --for "$(ms 2)" -o other.nc &
        measure side-by-side paper-0.2.nc --for "$(ms 2)"
        wait
    done
    limits
    for name in refresh forces membranes spread interpolate guards control output total; do
        row "  $name" "$(timed two $name)" ms/step
    done
    row 'iterations of a solve on a membrane' "$(timed two membrane_iterations)"
    row '--kernel composite, over the default' "$(ratio composite two)"
    row 'one rank over two' "$(calc "$(per_step one) / $(per_step two)")"
    row '  what two separate runs of one rank gain' "$(calc "2 * $(ratio one side-by-side)")"
    start=$EPOCHREALTIME
    ibstep -n 2 paper-0.2.nc --for 0 -o out.nc
    row 'a run of no steps, with cached operators' "$(calc "$EPOCHREALTIME - $start")" s
}

# coarse_blood SPEED [RED-CELL-OPTION]...
coarse_blood() { box 16 16 0.25 "$1" | blood-init rbcs -q --count 8 --seed 1 "${@:2}" | blood-init platelets --count 2 --seed 1; }
real_blood() { box 16 16 0.2 12mm/s | blood-init rbcs -q --hematocrit 0.45 "$@"; }
lone_cell() { cell-gen domain --size 16,12,16 --spacing 0.25 | cell-gen rbc --at 8,6,8 "$@"; }

# tube SIDE: 10 µm wide, in a box with this square section.
tube() {
    cell-gen domain --size "16,$1,$1" --spacing 0.25 --pressure-gradient 400kPa/m | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.3
}

# time_case NAME UNTIMED TIMED SCENE-COMMAND...: the times are in ms.
time_case() {
    [[ ! -s $1.timing ]] || return 0
    "${@:4}" | ibstep -q -n 2 --for "$(ms "$2")" -o "$1.nc"
    measure "$1" -n 2 "$1.nc" --for "$(ms "$3")"
}

# compare NAME OTHER WORDS
compare() { row "$3" "$(ratio "$1" "$2")" "at $(timed "$1" mean_step) us; $(against "$1")"; }

fast_and_slow() {
    both time_case fast 1 4 coarse_blood 12mm/s
    both time_case slow 20 80 coarse_blood 0.12mm/s
}

slow() {
    fast_and_slow
    beside fast cost 'blood at 1000/s and h = 0.25'
    beside slow cost '  at 10/s'
    compare slow fast '  that at 10/s, over that at 1000/s'
}

stiff() {
    local stiff=(--shear-modulus 5e-2dyn/cm --bulk-modulus 5dyn/cm)
    fast_and_slow
    both time_case fast-stiff 1 4 coarse_blood 12mm/s "${stiff[@]}"
    both time_case slow-stiff 20 80 coarse_blood 0.12mm/s "${stiff[@]}"
    both time_case resting 0 100 lone_cell
    both time_case recovering 0 100 lone_cell --stretch 1.3,1,0.77
    compare resting fast 'a cell at rest, over blood at 1000/s'
    compare recovering fast '  a cell that recovers'
    compare fast-stiff fast '20 times E and G at 1000/s, over the usual'
    compare slow-stiff slow '  at 10/s'
}

real() {
    develop 0.2
    both time_case viscous 1 2 real_blood --viscosity-ratio 5
    both time_case real 1 2 real_blood --preset real
    for _ in $(repeats); do
        measure usual -n 2 paper-0.2.nc --for "$(ms 2)"
        for name in viscous real; do measure $name -n 2 $name.nc --for "$(ms 2)"; done
    done
    compare viscous usual "blood at 0.45 and a ratio of 5, over the paper's"
    beside viscous memory '  memory of both ranks'
    compare real usual "blood at 0.45 of --preset real, over the paper's"
    beside real memory '  memory of both ranks'
}

# shear SPACING: dense blood at 1,000/s, as in pipelines/grids.
shear() {
    [[ ! -s shear-$1.timing ]] || return 0
    cell-gen domain --size 16,16,16 --spacing "$1" --top 8mm/s --bottom -8mm/s --start steady |
        blood-init rbcs -q --hematocrit 0.45 --preset fitted --viscosity-ratio 5 --seed 1 -o start.nc
    measure "shear-$1" -n 2 start.nc --for "$(ms 24)" --every "$(ms 0.4)"
    ib-analyze rheology out.nc --from "$(ms 6)" | awk 'NR == 2 { print "timing viscosity", $2 }' >>"shear-$1.timing"
}

# viscosity_row NAME WORDS: against this release's finest grid.
viscosity_row() {
    [[ ! -s $1.timing ]] ||
        row "$2" "$(timed "$1" cost)" "s/ms; viscosity $(calc "$(timed "$1" viscosity)"), off by $(calc "100 * ($(timed "$1" viscosity) / $(timed shear-0.25 viscosity) - 1)")%"
}

dense() {
    shear 0.25
    shear 0.5
    earlier shear 0.2
    viscosity_row shear-0.25 'dense blood at h = 0.25'
    viscosity_row shear-0.5 '  at 0.5'
    viscosity_row earlier/shear-0.2 "  $EARLIER at 0.2"
    [[ ! -s earlier/shear-0.2.timing ]] || row "  the cost of that, over ours at 0.5" "$(ratio earlier/shear-0.2 shear-0.5)"
}

# profile_row NAME WORDS: the largest difference of a mean profile from this release's at h = 0.2, in % of the wall's speed.
profile_row() {
    [[ -s $1.timing ]] || return 0
    row "$2" "$(timed "$1" cost)" "s/ms; profile off by $(awk '
        FNR == 1 { next }
        NR == FNR { speed[last = FNR - 2] = $4; next }
        {
            place = $1 / 0.2 - 0.5; below = int(place < last - 1 ? place : last - 1)
            off = ($4 - speed[below] - (place - below) * (speed[below + 1] - speed[below]))^2
            if (off > most) most = off
        }
        END { printf "%.2f", 100 * sqrt(most) / 12 }' <(ib-analyze profile settled-0.2.nc --from "$(ms 5)") \
        <(ib-analyze profile "$1.nc" --from "$(ms 5)"))%"
}

error() {
    local spacing
    for spacing in 0.25 0.4 0.5 0.8; do
        shear $spacing
        viscosity_row shear-$spacing "dense blood at h = $spacing"
    done
    for spacing in 0.2 0.32 0.5; do
        earlier shear $spacing
        viscosity_row earlier/shear-$spacing "  $EARLIER at $spacing"
    done
    for spacing in 0.2 0.4; do
        both develop $spacing
        profile_row settled-$spacing "the paper's box at h = $spacing"
        profile_row earlier/settled-$spacing "  $EARLIER"
    done
}

on_grid() { calc "$(timed "$1" fluid) + $(timed "$1" wall)"; }

vessel() {
    time_case tight 1 2 tube 12
    time_case loose 1 2 tube 16
    for _ in $(repeats); do
        for name in tight loose; do measure $name -n 2 $name.nc --for "$(ms 1)"; done
    done
    row 'a step of a tube in 0.31 of its box, over that in 0.55' "$(calc "$(per_step loose) / $(per_step tight)")"
    row '  the share of it that the grid outside the tube takes, at most' "$(calc "0.69 * $(on_grid loose) / $(per_step loose)")"
}

# Both boxes are timed once their walls hold, which takes more solves at the start.
scaling() {
    blood 16 16 8 | blood-init platelets --count 2 | ibstep -q -n 2 --for "$(ms 0.3)" -o small.nc
    blood 32 80 80 | blood-init platelets --count 20 | ibstep -q -n 2 --for "$(ms 0.3)" -o large.nc
    for _ in $(repeats); do
        measure small -n 2 small.nc --for "$(ms 1)"
        measure large -n 2 large.nc --for "$(ms 0.3)"
    done
    row 'ten times the box: time for a step' "$(calc "$(per_step large) / $(per_step small)")" times
    row 'ten times the box: memory' "$(calc "$(timed large memory) / $(timed small memory)")" times
}

# costs COMMAND...: its processor time and its memory.
costs() { command time -f '%U %S %M' -o costs "$@" >/dev/null && awk '{ printf "%.3g s, %.0f MB", $1 + $2, $3 / 1024 }' costs; }

# pack NAME SIDE: blood at 0.40, between walls that are 51.2 µm apart.
pack() {
    cell-gen domain --size "$2,51.2,$2" --spacing 0.4 --top 12.8mm/s --bottom -12.8mm/s --flow-angle 60deg --start steady -o box.nc
    local cost
    cost=$(costs blood-init rbcs -q box.nc --hematocrit 0.4001 -o "$1.nc")
    row "packing $(ib-analyze info "$1.nc" | awk '$1 == "cells" { print $2 }') cells" "$cost"
}

# model RANKS: the speed-up with each rank on a machine of its own. The work is shared evenly, a
# message takes 2 µs and a link 5 GB/s. Beyond 16 ranks, the counts are those of 16, but with two
# messages to every other rank, four times the other messages, and three times the bytes, which fall
# only as the root of the ranks. A collective counts as a message to every rank.
model() {
    local counted=$(($1 < 16 ? $1 : 16)) messages sent
    messages=$(timed "dense-$counted" rank_messages) sent=$(timed "dense-$counted" rank_sent)
    if (($1 > 16)); then
        messages=$(calc "4 * ($messages - 30) + 2 * ($1 - 1)") sent=$(calc "3 * $sent * sqrt(16 / $1)")
    fi
    calc "$(per_step dense-1) / ($(per_step dense-1) / $1 + $sent / 5 + \
        0.002 * ($messages + $(timed "dense-$counted" collectives) * $1))"
}

count_ranks() {
    for ranks in 1 2 4 8 16; do
        local name=dense-$ranks
        RBFIB_SHARE_MEMORY=0 measure $name -n $ranks dense-run.nc --for 0.1ms
        row "$ranks ranks: the largest one's own memory" "$(timed $name rank_own_memory)" \
            "MB, of $(timed $name rank_memory); it reads $(timed $name rank_read) MB, and sends $(timed $name rank_messages) messages and $(timed $name rank_sent) MB a step"
    done
    row 'a step on one rank' "$(per_step dense-1)" ms
    for ranks in 2 4 8 16 32 64 128 256 512; do
        row "  modelled speed-up on $ranks ranks" "$(model $ranks)"
    done
}

# The same two frames of each, so that only the number of cells differs.
count_reports() {
    ibstep -q -n 2 quarter.nc --for 0.1ms --every 0.1ms -o quarter-run.nc
    local command
    for command in 'ib-analyze '{cells,energy,stress,gaps,profile,events} 'ib-render -o out.png' 'ib-export vtk -o out'; do
        # shellcheck disable=SC2086 # They are words.
        row "$command: a quarter of the cells; all" "$(costs $command -q quarter-run.nc); $(costs $command -q dense-run.nc --to 0.1ms)"
    done
}

cluster() {
    pack quarter 48
    pack dense 96
    local run=(dense.nc --for 1ms --every 0.1ms --checkpoint dense.state -o dense-run.nc)
    rm -f dense.state
    ibstep -n 2 "${run[@]}" --max-wall-time 40s || (($? == 75))
    ibstep -n 3 "${run[@]}"
    row '1 ms, stopped on two ranks and resumed on three: least gap' "$(ib-analyze gaps dense-run.nc --from 1ms | awk 'NR == 2 { print $2 }')" um
    count_ranks
    count_reports
}

# apart SCENE OTHER TIME CELLS: the largest distance between a data site's places in two runs, in those cells.
apart() {
    paste <(ib-analyze points "$1" --to "$3") <(ib-analyze points "$2" --to "$3") | awk -v cells="^$4\$" '
        $1 ~ cells { d = sqrt(($3 - $8)^2 + ($4 - $9)^2 + ($5 - $10)^2); if (d > most) most = d }
        END { if (most == "") print "failed"; else printf "%.2g\n", most }'
}

# The dense operators are bound by the memory's speed, so a second rank gains the reference nothing.
accuracy() {
    develop 0.2
    ibstep -q -n 2 paper-0.2.nc --for "$(ms 2)" --every "$(ms 0.5)" --no-subgrid -o tuned.nc
    ibstep paper-0.2.nc --for "$(ms 2)" --every "$(ms 0.5)" --reference --dt 0.5us -o reference.nc
    for after in 0.5 1 1.5 2; do
        local time
        time=$(ms "(17.5 + $after)")
        row "red cells from --reference after $after ms" "$(apart tuned.nc reference.nc "$time" '[0-7]')" um
        row '  platelets' "$(apart tuned.nc reference.nc "$time" '[89]')" um
    done
}

convergence() {
    coarse_blood 0.12mm/s >start.nc
    ibstep -q -n 2 start.nc --for "$(ms 200)" -o long.nc
    ibstep -q -n 2 start.nc --for "$(ms 200)" --dt 6.25us -o short.nc
    row 'at 10/s, the long step from 6.25 us after 200 ms' "$(apart long.nc short.nc "$(ms 200)" '[0-9]')" um
}

# The periodic tube is the open one's feeder, so they hold the same blood.
open_vessel() {
    cell-gen domain --size 48,12,12 --spacing 0.5 --flow-rate 1e5um3/s | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.2 --preset fitted | ibstep -q -n 2 --for "$(ms 30)" -o periodic.nc
    echo 0 6 6 48 6 6 10 >tube.txt
    cell-gen domain --size 48,12,12 --spacing 0.5 | cell-gen vessel -q --network tube.txt |
        cell-gen opening 0 --flow-rate 1e5um3/s --feeder periodic.nc | ibstep -q -n 2 --for "$(ms 35)" -o open.nc
    for _ in $(repeats); do
        for name in periodic open; do measure $name -n 2 $name.nc --for "$(ms 5)"; done
    done
    row 'a step of an open tube, over that of a periodic one' "$(calc "$(per_step open) / $(per_step periodic)")" \
        "$(ratio open periodic) for each simulated ms"
}

# The injury is as sticky as any: every platelet within reach of the wall is bound.
adhesion() {
    develop 0.2
    cell-gen set paper-0.2.nc --aggregation 2uJ/m2 | ibstep -q -n 2 --for "$(ms 2)" -o aggregating.nc
    cell-gen injury paper-0.2.nc --everywhere --site-density 25/um2 --on-rate 1000/s --bond-length 1um | ibstep -q -n 2 --for "$(ms 2)" -o injured.nc
    ibstep -q -n 2 paper-0.2.nc --for "$(ms 2)" -o plain.nc
    for _ in $(repeats); do
        for name in plain aggregating injured; do measure $name -n 2 $name.nc --for "$(ms 1.5)"; done
    done
    for name in aggregating injured; do
        row "a step of $name blood, over a plain one" "$(calc "$(per_step $name) / $(per_step plain)")" \
            "$(timed $name mean_step) us for $(timed plain mean_step); adhesion is $(timed $name adhesion) of $(timed $name total) ms"
    done
}

# Each scene with a solute that stays in the plasma, one that enters the cells, and oxygen.
solutes() {
    local scene name
    for scene in 0.2 0.5; do develop $scene; done
    cell-gen domain --size 16,16,16 --spacing 0.5 --periodic --shear-rate 1000/s | blood-init rbcs -q --hematocrit 0.4 --preset real | ibstep -q -n 2 --for "$(ms 2)" -o crowd.nc
    cell-gen domain --size 40,10,10 --spacing 0.25 --flow-rate 3nL/min | cell-gen vessel --diameter 8 -o tube.nc
    cell-gen domain --size 32,16,16 --spacing 0.4 --top 16mm/s --start steady -o plasma.nc
    for scene in paper-0.2 paper-0.5 crowd tube plasma; do
        cp $scene.nc plain.nc
        cell-gen solute dye plain.nc --diffusivity 250um2/s | cell-gen source dye --at 5,5,5 --radius 3 --initial 1uM -o sealed.nc
        cell-gen solute dye sealed.nc --permeability 100um/s -o permeable.nc
        cell-gen solute oxygen plain.nc --tension 40mmHg --inside 60mmHg -o oxygen.nc
        for _ in $(repeats); do
            for name in plain sealed permeable oxygen; do measure $scene-$name -n 2 $name.nc --for "$(ms 3)"; done
        done
        for name in sealed permeable oxygen; do
            row "a step of $scene with the solute '$name', over a plain one" "$(calc "$(per_step $scene-$name) / $(per_step $scene-plain)")" "of $(per_step $scene-plain) ms"
        done
    done
}

# lattice N: a table of capillaries 50 um long between N^3 jittered nodes, with an inlet and an outlet.
lattice() {
    awk -v N="$1" 'function scatter() { seed = seed * 16807 % 2147483647; return 2 * seed / 2147483647 - 1 }
        BEGIN { seed = 1; last = N^3 - 1
            for (i = 0; i <= last; i++) for (a = 0; a < 3; a++) node[i] = node[i] " " int(i / N^a) % N * 50 + (i % last > 0) * 8 * scatter()
            for (i = 0; i <= last; i++) for (a = 0; a < 3; a++) if (int(i / N^a) % N < N - 1) print node[i], node[i + N^a], 6.5 + 1.5 * scatter()
            print -40, 0, 0, node[0], 8; print node[last], 50 * N, 50 * N - 50, 50 * N - 50, 8 }'
}

networks() {
    cell-gen domain --size auto --spacing 0.6 -o unsized.nc
    for side in 3 6 26; do lattice $side >lattice-$side; done
    for side in 3 6; do
        row "a network of $(wc -l <lattice-$side) segments" "$(costs cell-gen vessel -q unsized.nc --network lattice-$side --fit -o out.nc)"
    done
    row "a crop of 140 um from $(wc -l <lattice-26) segments" "$(costs cell-gen vessel -q unsized.nc --network lattice-26 --crop 480,480,480,620,620,620 --fit -o out.nc)"
}

PARTS='speed real slow dense error stages stiff vessel networks open adhesion solutes scaling cluster accuracy convergence'
(($#)) || set -- speed real slow dense error
for part in "$@"; do
    [[ " $PARTS " == *" $part "* ]] || { echo "unknown part '$part'; there are ${PARTS// /, }" >&2 && exit 2; }
done

# The parts share their runs, but take none from another benchmark.
rm -f ./*.timing earlier/*.timing yardsticks
for part in "$@"; do "${part/#open/open_vessel}"; done

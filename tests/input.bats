#!/usr/bin/env bats
# Files and options: what is refused, and what is taken.
# shellcheck disable=SC2030,SC2031 # each test means its variables to be its own
load helpers

READERS=('cell-gen remove --kind platelet' 'blood-init platelets --count 1' 'ibstep --for 10us' 'ibstep -n 2 --for 10us'
    'ib-analyze cells' ib-render 'ib-export vtk')

@test "every tool refuses a cut-off, empty or wrong kind of file" {
    one_cell >good.nc
    head -c -8 good.nc >cut.nc
    head -c 500 good.nc >header.nc
    nccopy -d1 good.nc four.nc
    head -c 30000 four.nc >cut-four.nc
    : >empty.nc
    echo 'some text' >text.nc
    rbf-precompute --data 80 --sample 80 -o operators.nc
    ncatted -a rbfib_kind,global,d,, good.nc foreign.nc
    for pair in 'cut:cut off' 'header:cut off' 'cut-four:cut off' 'empty:is empty' 'text:not a netCDF' \
        "operators:kind 'operators'" 'foreign:no scene' 'absent:No such file'; do
        for reader in "${READERS[@]}"; do
            # shellcheck disable=SC2086
            refuses "${pair#*:}" $reader "${pair%:*}.nc" -o out
        done
    done
    refuses 'standard input' ibstep --for 10us -o out <cut.nc
}

@test "a scene is checked in full: version, dimensions, units, ranges, indices and finite values" {
    one_cell | cell-gen endothelium --shape flat | ibstep -q --for 10us -o good.nc
    damaged() {
        "${@:2}" -O good.nc bad.nc
        refuses "$1" ibstep bad.nc --for 10us -o out.nc
    }
    damaged 'format version 4, from a newer release' ncatted -a format_version,global,o,i,4
    damaged "units 'mm'" ncatted -a units,position,o,c,mm
    damaged 'dimension site' ncks -d site,0,99
    damaged 'dimension x_face' ncks -d x,0,9
    damaged 'lacks the variable radius' ncks -x -v radius
    damaged 'dimension' ncpdq -a axis,site
    damaged 'viscosity is -1' ncap2 -s 'viscosity=-1.0'
    damaged 'kind is 7' ncap2 -s 'kind(0)=7'
    damaged 'site_cell' ncap2 -s 'site_cell(3)=5'
    damaged 'position holds' ncap2 -s 'position(0,5,1)=0.0/0.0'
    damaged 'w holds' ncap2 -s 'w(0,3,2,1)=1.0f/0.0f'
    damaged 'wall point 2' ncap2 -s 'wall_normal(2,1)=3.0'
    damaged 'through a wall' ncap2 -s 'position(:,:,1)=position(:,:,1)+3.0'
}

# bats test_tags=quick
@test "overlapping cells, and cells through a wall, are refused" {
    one_cell >cell.nc
    refuses 'overlaps cell 0' cell-gen platelet cell.nc --at 8.5,5,6 -o out.nc
    refuses 'overlaps cell 0' cell-gen rbc cell.nc --at -11,3,30 -o out.nc
    refuses 'overlaps cell 0' cell-gen sphere cell.nc --at 6,4,8.7 --radius 0.3 -o out.nc
    refuses 'through a wall' cell-gen platelet cell.nc --at 0,7.7,0 -o out.nc
    refuses 'through a wall' cell-gen platelet cell.nc --at 0,-5,0 -o out.nc
    cell-gen platelet cell.nc --at 0,1,0 -o low.nc
    refuses 'through a wall' cell-gen endothelium low.nc --shape flat -o out.nc
    cell-gen domain --size 6,8,12 --spacing 0.5 -o short.nc
    refuses 'periodic image' cell-gen rbc short.nc --at 3,4,6 -o out.nc
}

# bats test_tags=quick
@test "wrong options are refused by name, with the nearest right one" {
    refuses 'wrong kind of unit' cell-gen domain --size 4,4,4 --spacing 2ms
    refuses 'needs a unit; give a speed, such as 12mm/s' cell-gen domain --size 4,4,4 --spacing 1 --top 12
    refuses "'0,2'" cell-gen domain --size 4,4,4 --spacing 0,2
    refuses 'nearest that does is 0.30769231 um' cell-gen domain --size 16,12,16 --spacing 0.3
    refuses 'did you mean --spacing?' cell-gen domain --size 4,4,4 --spacnig 1
    refuses 'did you mean profile?' ib-analyze profiel
    refuses 'euler|rk2' ibstep --for 1us --scheme rk4
    refuses 'needs a value' ibstep --for
    refuses '--for and --until' ibstep --for 1us --until 2us
    refuses 'needs quotes' ibstep a.nc --for 0 ms
    refuses '--size X,Y,Z is required' cell-gen domain --spacing 1
}

@test "an option that would do nothing is refused, or noted" {
    one_cell >cell.nc
    refuses 'No such file' blood-init platelets cell.nc --count 1 --operators /nonexistent -o out.nc
    refuses "kind 'scene'" blood-init rbcs cell.nc --count 0 --operators cell.nc -o out.nc
    refuses 'between --starts' blood-init settle cell.nc --for 10us --interval 1ms -o out.nc
    refuses 'is for --checkpoint' ibstep cell.nc --for 10us --checkpoint-every 1min -o out.nc
    run -0 blood-init settle -n 2 cell.nc --for 10us --seed 3 -o out.nc
    [[ $(grep -c -- '--seed changes only the bonds' <<<"$output") == 1 ]]
    run -0 cell-gen sphere cell.nc --at 1,1.5,1 --radius 1 --law rubber --bulk-modulus 1dyn/cm -o out.nc
    [[ $output == *'--bulk-modulus changes nothing'* ]]
    run -2 cell-gen sphere cell.nc --at 1,1.5,1 --viscosity-ratio 0.02 -o out.nc
    [[ $output == *'limits of 0.05 to 1e+06' ]]
}

@test "the ways of typing a command change nothing" {
    cell-gen domain --size 16,12,16 --spacing 0.5 --bottom -12mm/s --viscosity 1.2cP | ib-analyze info >plain
    cell-gen -q domain --size=16x12x16 --spacing '500 nm' --bottom='-1.2 cm/s' --viscosity '1.2 mPa s' |
        ib-analyze info - | diff plain -
}

# bats test_tags=quick
@test "what is past the limits is refused at once, with what it needed" {
    one_cell >cell.nc
    cell-gen domain --size 400,400,400 --spacing 0.4 -o huge.nc
    refuses '4096' cell-gen domain --size 1000,10,10 --spacing 0.1
    refuses 'in all' cell-gen domain --size 400,400,400 --spacing 0.1
    refuses '20000' rbf-precompute --data 1000000 --sample 1000000
    refuses 'at least 72' rbf-precompute --data 40 --sample 100
    refuses 'GB of memory' bash -c 'ulimit -v 8000000 && ibstep huge.nc --for 1us -o out.nc'
    refuses 'frames, above the limit' ibstep cell.nc --for 10s --every 1us -o out.nc
    refuses 'ranks cannot share' ibstep cell.nc -n 1000 --for 1us -o out.nc
    refuses 'do not fit' blood-init rbcs cell.nc --count 50 -o out.nc
    refuses 'room at the wall for only' blood-init platelets cell.nc --count 30 -o out.nc
}

@test "pipes and files give the same bytes, and the history has the commands alone" {
    cell-gen domain --size 12,8,12 --spacing 0.5 -o a.nc
    cell-gen rbc --at '6, 4, 6' -o b.nc a.nc
    ibstep -q b.nc -n 2 --for 20us -o c.nc
    cell-gen domain --size 12,8,12 --spacing 0.5 | cell-gen rbc --at '6, 4, 6' | ibstep -n 2 --for 20us | cmp - c.nc
    ibstep <(cat b.nc) -n 2 --for 20us -o /dev/stdout | cmp - c.nc
    on_ranks 2 ibstep b.nc --for 20us -o d.nc
    cmp c.nc d.nc
    ncdump -h c.nc | tr -d '\\\n\t' | grep -qF "history = \"cell-gen domain --size 12,8,12 --spacing 0.5n\",\"cell-gen rbc --at '6, 4, 6'n\",\"ibstep --for 20us\" ;"
    [[ -z $(ls -A tmp) ]]
}

# bats test_tags=quick
@test "naming the input as the output loses nothing" {
    one_cell >a.nc
    cp a.nc kept.nc
    ln -s a.nc link.nc
    for reader in "${READERS[@]:0:6}"; do
        # shellcheck disable=SC2086
        refuses 'is the input' $reader a.nc -o link.nc
    done
    refuses 'is the input' bash -c 'ibstep --for 1us -o a.nc <a.nc'
    refuses 'is the input' ibstep a.nc --for 1us --checkpoint a.nc -o b.nc
    cmp a.nc kept.nc
}

@test "odd file names stay text, and one like a URL is a local file" {
    one_cell >plain.nc
    mkdir http:
    # shellcheck disable=SC2016
    for name in 'a b' "it's \"q\"" '%s%n100%' '<x>&' '-dash' '$(touch oops)' 'http:///a' 'file:a#mode=zarr' 'µ[1]'; do
        cp -- plain.nc "$name.nc"
        ibstep -q -n 2 --for 10us --checkpoint "$name.state" -o "$name-out.nc" -- "$name.nc"
        ib-analyze cells -- "$name-out.nc" | column time_us | between 10 10
    done
    [[ ! -e oops ]]
    refuses 'No such file' ib-analyze info http:///absent.nc
}

@test "scenes are still taken after nccopy, ncatted and ncks" {
    one_cell | ibstep -q --for 200us --every 50us -o run.nc
    ibstep run.nc --for 50us -o expected.nc
    nccopy -d1 run.nc a.nc
    nccopy -k cdf5 run.nc b.nc
    ncatted -a comment,global,c,c,'my note' run.nc c.nc
    ncks -d time,3,4 run.nc d.nc
    for copy in a b c d; do
        ibstep --for 50us -o out.nc <$copy.nc
        [[ $(distance out.nc expected.nc) == 0 ]]
    done
    ncks -d time,0,2 run.nc early.nc
    [[ $(ib-analyze energy early.nc | column time_us | xargs) == '0 50 100' ]]
    ibstep early.nc --until 250us -o out.nc
    between 0 0.01 "$(distance out.nc expected.nc)"
}

@test "operators are built once, shared by jobs side by side, and rebuilt if damaged" {
    export RBFIB_CACHE=$PWD/cache
    one_cell >cell.nc
    ibstep cell.nc --for 10us -o a.nc 2>a.log &
    ibstep -n 2 cell.nc --for 10us -o b.nc 2>b.log
    wait $!
    [[ $(cat a.log b.log | grep -c building) == 1 ]]
    entry=$(echo cache/*.nc)
    cp "$entry" good.nc
    for damage in 'count=0 seek=100000' 'count=64 seek=700000 conv=notrunc'; do
        # shellcheck disable=SC2086
        dd if=/dev/zero of="$entry" bs=1 status=none $damage
        run -0 ibstep cell.nc --for 10us -o c.nc
        [[ $output == *'replacing this cache entry'* ]]
        cmp "$entry" good.nc
        cmp a.nc c.nc
    done
}

@test "--operators takes files and directories, and checks them" {
    export RBFIB_CACHE=$PWD/cache
    one_cell >cell.nc
    mkdir mine
    rbf-precompute --data 400 --sample 1600 --dense >'mine/any name'
    run -0 ibstep cell.nc --operators mine --reference --for 10us -o a.nc
    [[ -z $output ]]
    ib-analyze energy a.nc --operators 'mine/any name' | column total_erg | between 1e-11 1e-9
    [[ ! -e cache ]]
    refuses "kind 'scene'" ibstep cell.nc --operators cell.nc --for 10us -o b.nc
    ncap2 -s 'edge_stencil(1,1)=9999' 'mine/any name' bad.nc
    refuses 'checksum' ibstep cell.nc --operators bad.nc --for 10us -o b.nc
}

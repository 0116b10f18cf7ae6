#!/usr/bin/env bash
# The paper's whole blood at its full resolution, for a few milliseconds.
# Usage: demo.sh DIRECTORY
set -euo pipefail
mkdir -p -- "$1"
cd -- "$1"
ranks=$(($(nproc) > 1 ? 2 : 1))

cell-gen domain --size 16,12,16 --spacing 0.2 --top 12mm/s --flow-angle 45deg |
    cell-gen endothelium --shape bumpy |
    blood-init rbcs --count 8 --seed 1 |
    blood-init settle -n "$ranks" --for 6ms |
    blood-init platelets --count 2 --seed 1 |
    ibstep -n "$ranks" --for 2ms --every 0.1ms -o blood.nc

ib-render blood.nc --whole -o blood.png
ib-analyze profile blood.nc -o profile.tsv
gnuplot <<'PLOT'
set terminal pngcairo size 640,480 font "DejaVu Sans,10" noenhanced
set output "profile.png"
set xlabel "mean speed (mm/s)"
set ylabel "y (µm)"
set x2label "haematocrit"
set x2tics
set xtics nomirror
set xrange [0:12]
set key bottom right
plot "profile.tsv" using "hematocrit":"y_um" axes x2y1 with lines lw 2 lc rgb "#bb3344" title "haematocrit", \
     "" using "speed_mm_s":"y_um" with lines lw 2 lc rgb "#004488" title "speed"
PLOT

awk -F '\t' 'NR == 1 { printf "%8s %12s %12s\n", $1, $4, $6 } NR % 5 == 4 { printf "%8.1f %12.2f %12.2f\n", $1, $4, $6 }' profile.tsv
printf '\nThe picture: %s\nThe profile: %s\nThe run:     %s\n' "$PWD/blood.png" "$PWD/profile.png" "$PWD/blood.nc"

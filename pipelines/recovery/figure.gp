set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "time since the release (s)"
set ylabel "length over width, over its value at rest"
stats "run.cells.tsv" using "time_us" nooutput
release = STATS_min
array resting[2]
do for [cell = 1:2] {
    stats "table.tsv" using (only("cell", "measured-" . cell, column("final_ratio"))) nooutput
    resting[cell] = STATS_max
}
set yrange [0.95:]
plot "run.cells.tsv" using ((column("time_us") - release) / 1e6):(column("extent_x_um") / column("extent_z_um")) \
         with lines lt 1 title "--preset real", \
     for [cell = 1:2] source . "/paper.tsv" using "time_s":(only("cell", "" . cell, column("ratio") / resting[cell])) \
         with points lt 5 pt 2 + 2 * cell title "Hochmuth et al., cell " . cell

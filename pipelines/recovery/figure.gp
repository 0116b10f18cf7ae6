set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "time since the release (s)"
set ylabel "length over width"
stats "run.cells.tsv" using "time_us" nooutput
set yrange [1:]
plot "run.cells.tsv" using ((column("time_us") - STATS_min) / 1e6):(column("extent_x_um") / column("extent_z_um")) \
         with lines lt 1 title "--preset real", \
     for [cell = 1:2] source . "/paper.tsv" using "time_s":(only("cell", "" . cell, column("ratio"))) \
         with points lt 5 pt 2 + 2 * cell title "Hochmuth et al., cell " . cell

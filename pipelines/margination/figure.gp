set multiplot layout 1,2
set xlabel "time (ms)"
set ylabel "y of each platelet (µm)"
set yrange [0:20]
plot "run.cells.tsv" using (column("time_us") / 1000):(only("kind", "platelet", column("y_um"))) with points lt 2 ps 0.3 notitle
set ylabel "share of the platelets, by distance from a wall"
set yrange [0:1]
set key top left
plot for [b = 2:5] "table.tsv" using 1:b with linespoints lt b - 1, 0.25 lt 5 dt 2 title "even"
unset multiplot

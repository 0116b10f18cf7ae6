set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate × time"
set ylabel "Taylor deformation"
set key right center
numbers = "0.1 0.025 0.004"
plot for [i = 1:3] "default-" . word(numbers, i) . ".cells.tsv" using (column("time_us") / 1000):"taylor" \
         with lines lt i title "Ca = " . word(numbers, i), \
     for [i = 1:3] "bspline-" . word(numbers, i) . ".cells.tsv" using (column("time_us") / 1000):"taylor" \
         with lines lt i lw 1 dt 3 title (i == 3 ? "dotted: --no-subgrid" : ""), \
     source . "/paper.tsv" using "strain":"taylor" with points lt 5 ps 1.3 title "Ramanujan and Pozrikidis", \
     [0:0.8] 25.0 / 4 * 0.004 lt 5 dt 2 title "small-strain theory"

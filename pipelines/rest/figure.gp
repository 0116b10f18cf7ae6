set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "distance from the axis (µm)"
set ylabel "height (µm)"
set xrange [0:4.2]
set yrange [-1.5:1.5]
set size ratio -1
set key above
set samples 400
half(r) = 0.5 * sqrt(1 - r**2) * (0.81 + 7.83 * r**2 - 4.39 * r**4)
stats [*:*] [*:*] "end.cells.tsv" using "x_um":"z_um" name "centre" nooutput
plot "end.points.tsv" using (sqrt((column("x_um") - centre_mean_x)**2 + (column("z_um") - centre_mean_y)**2)):(column("y_um") - 3) \
         with points lt 1 ps 0.3 title "the sites of --preset real", \
     for [side = -1:1:2] side * half(x / 3.91) lt 5 title side > 0 ? "Evans and Fung" : ""

set multiplot layout 1,2
set xlabel "discharge haematocrit"
set ylabel "relative viscosity"
set xrange [0:0.55]
set yrange [1:]
set key top left
plot for [i = 1:2] "table.tsv" using "discharge_hematocrit":(only("diameter_um", "" . (10 * i), column("relative_viscosity"))) \
         with linespoints lt i title "" . (10 * i) . " µm", \
     for [i = 1:2] "" using "discharge_hematocrit":(only("diameter_um", "" . (10 * i), column("pries_viscosity"))) \
         with linespoints lt i pt 6 dt 2 title "" . (10 * i) . " µm, Pries et al."
runs = system("awk 'NR > 1 { print $1 }' table.tsv")
set xlabel "radius (µm)"
set ylabel "haematocrit"
set autoscale x
set yrange [0:1]
set key top right
plot for [i = 1:words(runs)] word(runs, i) . ".radial.tsv" using "r_um":"hematocrit" with lines lt i title word(runs, i)
unset multiplot

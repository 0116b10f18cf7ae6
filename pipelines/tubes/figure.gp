set terminal pngcairo size 1300,440 font "DejaVu Sans,10" noenhanced
set multiplot layout 1,3
set xlabel "diameter (µm)"
set logscale x
set xrange [4:35]
set xtics (5, 7, 10, 15, 20, 30)
set yrange [-20:50]
set key top right
set object 1 rectangle from graph 0, first -10 to graph 1, first 10 behind fc rgb "#eeeeee" fs solid noborder
do for [panel = 1:2] {
    set ylabel (panel == 1 ? "relative viscosity" : "tube over discharge haematocrit") . ", from Pries's (%)"
    plot for [i = 1:2] "table.tsv" using "diameter_um":(only("wall_stress_pa", word("1 4", i), \
             column(word("difference_percent ratio_difference_percent", panel)))) with points lt i title word("1 4", i) . " Pa"
}
unset object 1
unset logscale x
runs = system("awk '$1 ~ /^[1-9][0-9]-35$/ || NR == 2 { print $1 }' table.tsv")
set xlabel "radius (µm)"
set ylabel "haematocrit"
set xtics autofreq
set autoscale x
set yrange [0:1]
plot for [i = 1:words(runs)] word(runs, i) . ".radial.tsv" using "r_um":"hematocrit" with lines lt i title word(runs, i)
unset multiplot

set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate (1/s)"
set ylabel "relative viscosity"
set logscale x
set xrange [7:1500]
set yrange [1:]
set key bottom left
plot "table.tsv" using "shear_rate_1_s":"relative_viscosity" with linespoints lt 1 title "between the walls", \
     "" using "shear_rate_1_s":"core_viscosity" with linespoints lt 2 title "in the core"

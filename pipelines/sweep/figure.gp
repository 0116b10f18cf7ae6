set terminal pngcairo size 600,380 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate (1/s)"
set ylabel "relative viscosity"
set logscale x 2
set yrange [1:]
set offsets graph 0.05, graph 0.05
plot "table.tsv" using "shear_rate_1_s":"relative_viscosity" with points title "each seed", \
     "" using "shear_rate_1_s":"mean_relative_viscosity":"mean_relative_viscosity_error" with yerrorlines lt 2 title "mean and standard error"

set terminal pngcairo size 800,500 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate (1/s)"
set ylabel "relative viscosity"
set logscale xy
set xrange [2:1500]
set yrange [1:16]
set ytics (1, 1.5, 2, 3, 5, 7, 10)
shares = "45 30 20"
of(case, share, name) = strcol("case") eq case && (share eq "" || strcol("target_percent") eq share) ? column(name) : NaN
plot for [i = 1:3] "table.tsv" using "shear_rate_1_s":(of("base", word(shares, i), "quemada")) with lines lt i lw 1 dt 2 title (i == 1 ? "Quemada's law" : ""), \
     for [i = 1:3] "" using "shear_rate_1_s":(of("base", word(shares, i), "relative_viscosity")):"error" with yerrorlines lt i \
         title "haematocrit 0." . word(shares, i), \
     "" using (1.12 * column("shear_rate_1_s")):(of("fine", "", "relative_viscosity")):"error" with yerrorbars lt 4 title "on a finer grid", \
     "" using (column("shear_rate_1_s") / 1.12):(of("large", "", "relative_viscosity")):"error" with yerrorbars lt 5 title "in a larger box", \
     "" using "shear_rate_1_s":(of("single", "45", "relative_viscosity")) with linespoints lt 1 lw 1 pt 6 dt 3 title "0.45, without aggregation", \
     "" using "shear_rate_1_s":(of("weak", "45", "relative_viscosity")) with linespoints lt 1 lw 1 pt 8 dt 4 title "0.45, with a tenth of it"

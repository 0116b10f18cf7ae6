rates = system("awk '$1 == \"doggett\" { print $2 }' table.tsv")
set multiplot layout 1,3
set xlabel "time (s)"
set ylabel "way (µm)"
set yrange [0:10]
set key bottom right
set title "Doggett's bond"
plot for [r=1:words(rates)] "doggett-".word(rates, r)."-1.cells.tsv" using (column("time_us") / 1e6):(column("x_um") - 4) with lines lt r title word(rates, r)."/s"
set xlabel "time (ms)"
set ylabel "inclination (°)"
set xrange [0:60]
set yrange [-90:90]
set ytics 45
set title "capture and flip"
unset key
plot for [r=1:words(rates)] "doggett-".word(rates, r)."-1.cells.tsv" using (column("time_us") / 1e3):"inclination_deg" with points lt r ps 0.6
set xlabel "shear rate (1/s)"
set ylabel "speed (µm/s)"
set logscale xy
set xrange [70:3000]
set yrange [0.2:10]
set ytics auto
set key top left
set title "those that stay bound"
plot "table.tsv" using "shear_rate_1_s":(only("bond", "doggett", column("speed_um_s"))):"error_um_s" with yerrorlines lt 1 title "Doggett's", \
     "" using "shear_rate_1_s":(only("bond", "mody", column("speed_um_s"))):"error_um_s" with yerrorlines lt 2 title "Mody and King's"
unset multiplot

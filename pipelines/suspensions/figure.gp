set multiplot layout 1,2
set logscale x
of(quantity, steady, name) = strcol("quantity") eq quantity && strcol("body") eq "drop" && (column("period_us") == 0) == steady ? column(name) : NaN
set xlabel "viscosity ratio"
set ylabel "added viscosity, over the volume fraction"
set xrange [0.1:200]
set yrange [1:2.7]
set key bottom right
plot 2.5 lt 5 dt 2 title "Einstein", (5 * x + 2) / (2 * x + 2) lt 5 title "Taylor", \
     "table.tsv" using "ratio":(of("intrinsic_viscosity", 1, "ours")) with points lt 1 title "a drop", \
     "" using (170):(only("body", "rigid", column("ours"))) with points lt 2 title "a rigid sphere"
set xlabel "angular frequency (1/s)"
set ylabel "storage modulus, over the volume fraction (Pa)"
set xrange [200:5000]
set yrange [0:1.4]
tau = 13 * 111 / 240.0 * 1e-4
plot 1e-3 * (2.25 - 20.0 / 13) * x**2 * tau / (1 + (x * tau)**2) lt 5 title "Oldroyd, at a ratio of 5", \
     "table.tsv" using (2e6 * pi / (column("period_us") + 1e-9)):(of("storage_over_fraction_pa", 0, "ours")) with points lt 1 title "ours"
unset multiplot

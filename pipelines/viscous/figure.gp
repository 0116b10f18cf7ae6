set multiplot layout 1,2
set xlabel "Boussinesq number"
set logscale x
set xrange [0.5:400]
set key bottom left
i = {0, 1}
Z(g, k) = (5 * (6 * k + 4 * g + 10 * i) + 15 * (2 * k + 2.5 * i)) / ((4 * k + 12.5 * i) * (6 * k + 4 * g + 10 * i) - 6 * (2 * k + 2.5 * i)**2)
set ylabel "Taylor deformation"
set yrange [0:]
plot abs(Z(50 + i * x, 150 + i * x)) / 2 lt 5 title "small-strain theory", \
     "table.tsv" using "boussinesq":(only("viscosity_ratio", "1", column("taylor"))) with points lt 1 title "ours"
set ylabel "inclination (°)"
plot 45 + arg(Z(50 + i * x, 150 + i * x)) * 90 / pi lt 5 notitle, \
     "table.tsv" using "boussinesq":(only("viscosity_ratio", "1", column("inclination_deg"))) with points lt 1 notitle
unset multiplot

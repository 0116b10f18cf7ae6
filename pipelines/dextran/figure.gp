set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate (1/s)"
set ylabel "turns of the membrane for each unit of strain"
set logscale x 2
set xrange [6:350]
set yrange [0:0.055]
set key bottom left
plot source . "/paper.tsv" using "shear_rate_1_s":"turns":"deviation" with yerrorbars lt 5 title "Fischer: mean and standard deviation", \
     "table.tsv" using "shear_rate_1_s":(only("case", "real-24", column("turns_per_strain"))) with linespoints lt 1 title "--preset real", \
     "" using "shear_rate_1_s":(only("case", "plain-24", column("turns_per_strain"))) with linespoints lt 2 title "the material of Amoudruz et al.", \
     "" using "shear_rate_1_s":(only("case", "plain-12", column("turns_per_strain"))) with linespoints lt 3 title "the same, between walls 12 µm apart"

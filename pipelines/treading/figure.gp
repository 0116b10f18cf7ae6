set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "shear rate (1/s)"
set ylabel "angular frequency of the membrane (rad/s)"
set xrange [0:180]
set yrange [0:]
set key top left
plot for [i = 1:2] "table.tsv" using "shear_rate_1_s":(only("membrane", word("thin thick", i), column("angular_rad_s"))) \
         with linespoints lt i title "membrane viscosity " . word("2.5e-7 3e-5", i) . " dyn s/cm", \
     source . "/paper.tsv" using "shear_rate_1_s":"angular_rad_s" with points lt 5 ps 1.5 title "Tran-Son-Tay et al."

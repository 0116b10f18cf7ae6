set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "shear stress (Pa)"
set ylabel "elongation index"
set logscale x
set xrange [0.8:40]
set yrange [0:0.7]
set key bottom right
index_of(material) = only("material", material, column("elongation_index"))
plot "table.tsv" using "stress_pa":"typical" with points lt 5 ps 1.5 title "typical of healthy blood", \
     "" using "stress_pa":(index_of("real")) with linespoints lt 1 title "--preset real", \
     "" using "stress_pa":(index_of("thin")) with linespoints lt 2 title "without its membrane's viscosity", \
     "" using "stress_pa":(index_of("soft")) with linespoints lt 3 title "and with half its shear modulus"

set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "the tube's diameter (µm)"
set ylabel "resistance that the cell adds, over plasma's"
set xrange [4.3:7.2]
set yrange [0:*]
plot "table.tsv" every 2::0 using "diameter_um":"added_resistance" with linespoints lt 1 title "the coarse grid", \
     "table.tsv" every 2::1 using "diameter_um":"added_resistance" with linespoints lt 2 title "the fine grid"

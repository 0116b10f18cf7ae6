set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "mean shear rate where the red cells are (1/s)"
set ylabel "period of tank-treading (ms)"
set xrange [550:1000]
set yrange [20:60]
plot 23500 / x lt 5 dt 2 title "a strain of 23.5", 40 lt 5 dt 3 title "the paper's blood", \
     "table.tsv" using "shear_rate_1_s":"period_ms":"shortest_ms":"longest_ms" with yerrorbars lt 1 title "ours: mean, range, and count of cells", \
     "" using "shear_rate_1_s":"period_ms":"red_cells" with labels offset 1.5,0.3 notitle

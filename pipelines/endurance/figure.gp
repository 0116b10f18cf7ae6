set terminal pngcairo size 1000,360 font "DejaVu Sans,10" noenhanced
set xlabel "time (ms)"
set ylabel "µm"
set yrange [0:]
set key above
names = "cell_gap_um wall_gap_um wall_displacement_um"
titles = "'least gap between cells' 'least gap to a wall' 'displacement of the wall'"
plot for [i = 1:3] for [run in "bumpy-2 long"] run . ".gaps.tsv" using (column("time_us") / 1000):(column(word(names, i))) \
     with lines lt i title run eq "long" ? word(titles, i) : ""

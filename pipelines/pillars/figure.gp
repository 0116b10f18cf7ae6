set terminal pngcairo size 1100,420 font "DejaVu Sans,10" noenhanced
set xlabel "x (µm)"
set ylabel "z (µm)"
set xrange [0:190]
set yrange [-8:60]
set size ratio -1
set key outside right title "body (µm)"
unset grid
set style fill solid noborder
bodies = system("tail -n +2 table.tsv | cut -f 1")
do for [i = 0:11] { do for [k = -4:4] {
    set object circle at 8 + 16 * i, 4 * i + 16 * k size 4 behind clip fc rgb "#d0d4dc"
} }
plot for [i = 1:words(bodies)] "body-" . word(bodies, i) . ".cells.tsv" using "x_um":"z_um" with lines \
         lt (word(bodies, i) eq "rbc" ? 1 : (i - 1) % 4 + 2) lw (i > 4 ? 4 : 2) title word(bodies, i)

set terminal pngcairo size 1000,560 font "DejaVu Sans,10" noenhanced
set multiplot
set origin 0,0.28
set size 1,0.72
set xlabel "speed of the cell (mm/s)"
set ylabel "length (µm)"
set logscale x
set xrange [0.1:25]
set key top left
plot source . "/paper.tsv" using (column("speed_um_s") / 1000):"length_um":"low_um":"high_um" with yerrorbars lt 5 title "Tomaiuolo et al.", \
     "table.tsv" using "speed_mm_s":"length_um" with linespoints lt 1 title "--preset real"
unset logscale
set autoscale
eval bare
files = system("ls -v picture-*.png")
do for [i = 1:words(files)] {
    set origin 0.2 * (i - 1),0
    set size 0.2,0.3
    plot word(files, i) binary filetype=png with rgbimage
}
unset multiplot

set terminal pngcairo size 1400,420 font "DejaVu Sans,10" noenhanced
set multiplot layout 1,3
set xlabel "time (ms)"
set ylabel "platelets that have gathered"
set yrange [0:12]
set key bottom right
scenes = "whole-adp whole-none bare-adp bare-none"
titles = "'red cells and ADP' 'red cells' 'ADP' 'neither'"
panel = 'set title rate . "/s"; plot for [i = 1:4] "curves.tsv" using "time_ms":(only("scene", word(scenes, i) . "-" . rate, column("gathered"))) \
    with lines lt (i <= 2 ? 1 : 2) dt 2 - i % 2 title word(titles, i)'
rate = "1000"
eval panel
rate = "4000"
eval panel
unset title
set autoscale
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

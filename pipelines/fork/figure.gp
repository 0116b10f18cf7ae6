set multiplot layout 1,2
set xlabel "share of the blood"
set ylabel "share of the red cells"
set xrange [0:0.5]
set yrange [0:0.55]
set key top left
x0 = 0.964 * 0.7 / 10
pries(b) = b <= x0 ? 0 : 1 / (1 + ((b - x0) / (1 - x0 - b))**(-1 - 6.98 * 0.7 / 10))
plot x with lines lt 5 dt 2 title "in proportion", pries(x) with lines lt 2 title "Pries and Secomb", \
     "table.tsv" using "blood_share":"cell_share":"counting_error" with yerrorbars lt 1 title "counted"
set autoscale
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

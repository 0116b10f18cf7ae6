set multiplot
set size 0.62,1
set xlabel "haematocrit"
set ylabel "added diffusivity over the shear rate (µm²)"
set xrange [0:0.5]
set yrange [0:0.42]
set key top left Left reverse
rate(x) = column("spacing_um") < 0.4 ? NaN : x / column("shear_rate_1_s")
place(shift) = column("hematocrit") + shift + (column("shear_rate_1_s") > 1000 ? 0.012 : 0)
plot 0.15 * 2.82**2 * x * (1 - x)**0.8 lt 5 title "Zydney and Colton", \
     "table.tsv" using (place(-0.008)):(only("solute", "free", rate(column("added_um2_s")))):(rate(column("error_um2_s"))) \
         with yerrorbars lt 1 title "passes the membranes (500/s, then 2,000/s)", \
     "" using (place(-0.004)):(only("solute", "sealed", rate(column("added_um2_s")))):(rate(column("error_um2_s"))) \
         with yerrorbars lt 2 title "stays in the plasma"
set autoscale
eval bare
set origin 0.62,0
set size 0.38,1
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

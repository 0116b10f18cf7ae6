set terminal pngcairo size 1400,400 font "DejaVu Sans,10" noenhanced
set multiplot
set size 0.3,1
set ylabel "tension (mmHg)"
set xlabel "distance from the axis (µm)"
shares = "0.15 0.3"
plot for [i = 1:2] "radial.tsv" using "r_um":(only("hematocrit", word(shares, i), column("krogh_mmhg"))) with lines lt 5 title (i == 1 ? "Krogh" : ""), \
     for [i = 1:2] "radial.tsv" using "r_um":(only("hematocrit", word(shares, i), column("tension_mmhg"))) with points lt i title "haematocrit " . word(shares, i)
set origin 0.3,0
set xlabel "time (ms)"
set key above
radii = "0 4 8"
plot for [i = 1:3] "swing.tsv" using "time_ms":(strcol("hematocrit") eq "0.3" ? only("r_um", word(radii, i), column("tension_mmhg")) : NaN) \
         with lines lt (i == 1 ? 2 : i + 1) title word(radii, i) . " µm from the axis"
eval bare
set origin 0.6,0
set size 0.4,1
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

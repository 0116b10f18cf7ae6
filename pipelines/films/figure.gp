set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "gap (µm), at a spacing of 0.4 µm"
set ylabel "drag over Stokes's"
set logscale xy
set xrange [0.025:1]
radii = "1 2 4"
plot for [i = 1:3] "table.tsv" using "gap_um":(only("radius_um", word(radii, i), column("brenner"))) \
         with lines lt 5 title (i == 1 ? "Brenner" : ""), \
     for [i = 1:3] "table.tsv" using "gap_um":(only("radius_um", word(radii, i), column("drag"))) \
         with points lt i title "a radius of " . word(radii, i) . " µm"

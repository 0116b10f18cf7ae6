set terminal pngcairo size 1000,700 font "DejaVu Sans,10" noenhanced
set multiplot
set size 0.5,0.55
set origin 0,0
set xlabel "x (µm)"
set ylabel "the wall's shear stress (Pa)"
set xrange [0:60]
set key top right
flow = real(system("cut -f 3 plasma.flow.tsv | tail -n 1"))
radius(x) = x < 16 || x > 44 ? 7 : 5.25 - 1.75 * cos(pi * (x - 30) / 14)
plot "plasma.wall.tsv" every 5 using "x_um":"shear_stress_pa" with dots lt 1 title "its points", \
     4e-3 * flow / (pi * radius(x)**3) with lines lt 2 title "Poiseuille's"
set origin 0.5,0
set xlabel "time (ms)"
set ylabel "shear rate at a platelet (1/s)"
set autoscale x
unset key
plot "< sort -s -n -k 2,2 platelets.history.tsv | awk 'NR > 2 && $2 != cell { print \"\" } { cell = $2; print }'" \
    using (column("time_us") / 1000):"shear_rate_1_s":(int(column("cell")) % 4 + 1) with lines lw 2 lc variable
set origin 0,0.53
set size 1,0.47
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

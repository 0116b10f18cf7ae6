set terminal pngcairo size 1000,760 font "DejaVu Sans,10" noenhanced
set multiplot
set size 0.5,0.52
set origin 0,0
set xlabel "x (µm)"
set ylabel "the wall's shear stress (Pa)"
set xrange [0:60]
set key top right
flow = real(system("cut -f 3 plasma.flow.tsv | tail -n 1"))
radius(y, z) = sqrt((y - 8)**2 + (z - 8)**2)
plot "plasma.wall.tsv" using (floor(2 * column("x_um")) / 2. + 0.25):"shear_stress_pa" smooth unique with lines lt 1 title "round the wall", \
     "" using (floor(2 * column("x_um")) / 2. + 0.25):(4e-3 * flow / (pi * radius(column("y_um"), column("z_um"))**3)) \
     smooth unique with lines lt 2 title "Poiseuille's"
set origin 0.5,0
set xlabel "time (ms)"
set ylabel "shear rate at a platelet (1/s)"
set autoscale x
unset key
plot "< sort -s -n -k 2,2 platelets.history.tsv | awk 'NR > 2 && $2 != cell { print \"\" } { cell = $2; print }'" \
    using (column("time_us") / 1000):"shear_rate_1_s":(int(column("cell")) % 4 + 1) with lines lw 2 lc variable
set origin 0,0.52
set size 1,0.48
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

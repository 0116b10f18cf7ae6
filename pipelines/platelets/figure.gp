set terminal pngcairo size 1000,560 font "DejaVu Sans,10" noenhanced
set multiplot layout 2,1
set autoscale xfix
set lmargin 9
set key above
set style fill solid 0.2 noborder
set y2range [0:1]
set yrange [0:]
set ylabel "wall distance (µm)"
plot "trace.tsv" using "time_ms":"unicycling" axes x1y2 with fillsteps lt 1 title "unicycling", \
     "" using "time_ms":"distance_um" with lines lt 1 notitle, \
     0.4 lt 5 dt 2 title "paper: contact", 1.5 lt 5 dt 3 title "paper: farthest"
set xlabel "time (ms)"
set ylabel "least surface speed (mm/s)"
plot "trace.tsv" using "time_ms":(column("distance_um") < 0.4) axes x1y2 with fillsteps lt 2 title "within 0.4 µm of the wall", \
     "" using "time_ms":(column("flattened") * 0.08) axes x1y2 with fillsteps lt 3 fs solid title "aspect ratio off by over 4%", \
     "" using "time_ms":"speed_mm_s" with lines lt 2 notitle
unset multiplot

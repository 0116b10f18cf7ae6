set multiplot layout 1,2
set xlabel "time (ms)"
set ylabel "the cell's centre (µm); the slit is from 12 to 14"
set yrange [7:19]
set key right bottom
plot for [file in system("ls -r *.cells.tsv")] file using (column("time_us") / 1000):"x_um" with lines title file[1:2] . " Pa"
set autoscale
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

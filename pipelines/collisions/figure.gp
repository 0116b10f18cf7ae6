set terminal pngcairo size 1230,740 font "DejaVu Sans,12" noenhanced
cases = "faces edges edge_face crossed"
set multiplot
set origin 0,0
set size 1,0.55
set xlabel "time (ms)"
set ylabel "least gap (µm)"
set yrange [0:]
set key outside
plot for [i = 1:4] word(cases, i) . ".gaps.tsv" using (column("time_us") / 1000):"cell_gap_um" \
         with lines lt i title word(cases, i), \
     0.4 lt 5 dt 2 title "paper: contact", 0.2 lt 5 dt 2 notitle
eval bare
do for [i = 1:4] {
    set origin (i - 1) / 4.0,0.55
    set size 0.25,0.45
    set title word(cases, i) offset 0,-0.8
    plot word(cases, i) . ".png" binary filetype=png with rgbimage
}
unset multiplot

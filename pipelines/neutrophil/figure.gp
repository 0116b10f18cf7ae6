set terminal pngcairo size 1300,440 font "DejaVu Sans,10" noenhanced
runs_of(kind) = system("cut -f 1 table.tsv | grep ^" . kind)
entries = runs_of("entry")
last = word(entries, words(entries))
set multiplot layout 1,3
set xlabel "time since the release (s)"
set ylabel "Taylor's deformation, over its first value"
set logscale y
set xrange [0:20]
plot for [run in runs_of("round")] "curves.tsv" using "x":(only("run", run, column("y"))) with points title run, \
     exp(-x / 12.667) lt 5 title "a viscous drop"
unset logscale
set xrange [0:*]
set xlabel "pressure times time (Pa s)"
set ylabel "length of the tongue (µm)"
set yrange [0:14]
set key top left font ",8"
plot for [run in entries] "curves.tsv" using "x":(only("run", run, column("y"))) with lines lw 2 title run
set autoscale
eval bare
set title last
plot last . ".side.png" binary filetype=png with rgbimage
unset multiplot

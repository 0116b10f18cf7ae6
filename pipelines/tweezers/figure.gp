set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "force (pN)"
set ylabel "axial and transverse diameter (µm)"
set xrange [-5:200]
set key top left
low(d) = column(d . "_low")
high(d) = column(d . "_high")
plot for [d in "axial transverse"] source . "/paper.tsv" using "force_pn":((low(d) + high(d)) / 2):(low(d)):(high(d)) \
         with yerrorbars lt 5 ps 0.8 title d eq "axial" ? "Mills et al., the middle of each bar" : "", \
     for [i = 1:3] for [d in "axial transverse"] "table.tsv" using "force_pn":(only("preset", word("real fitted paper", i), column(d . "_um"))) \
         with linespoints lt i ps 0.7 title d eq "axial" ? "--preset " . word("real fitted paper", i) : ""

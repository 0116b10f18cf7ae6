set terminal pngcairo size 700,440 font "DejaVu Sans,10" noenhanced
set xlabel "force (pN)"
set ylabel "axial and transverse diameter (µm)"
set xrange [-5:200]
set key top left
plot for [d in "axial transverse"] source . "/paper.tsv" using "force_pn":(column(d . "_low")):(column(d . "_low")):(column(d . "_high")) \
         with yerrorbars lt 5 ps 0 title d eq "axial" ? "Mills et al." : "", \
     for [i = 1:2] for [d in "axial transverse"] "table.tsv" using "force_pn":(only("preset", word("fitted paper", i), column(d . "_um"))) \
         with linespoints lt i ps 0.7 title d eq "axial" ? "--preset " . word("fitted paper", i) : ""

set multiplot layout 1,2
set xlabel "time (µs)"
set ylabel "total energy (erg)"
set logscale y
set format y "%.0e"
plot for [r = 5:6] "table.tsv" using "time_us":(only("paper_r", "" . r, column("total_erg"))) \
         with lines lt r - 4 title word("second-finest finest", r - 4) . " grid", \
     for [r = 5:6] "" using "time_us":(only("paper_r", "" . r, column("paper_erg"))) \
         with points lt r - 4 pt 6 ps 1.5 title "paper, r = " . r
unset logscale y
set format y "%g"
set ylabel "difference from the paper (%)"
plot for [r = 5:6] "table.tsv" using "time_us":(only("paper_r", "" . r, column("difference_percent"))) \
         with linespoints lt r - 4 notitle
unset multiplot

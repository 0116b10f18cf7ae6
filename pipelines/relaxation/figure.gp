set multiplot layout 1,2
set logscale xy
set format y "%.0e"
set xtics (1, 2, 3, 4, 5)
set xrange [0.9:5.5]
set xlabel "r, against the run at r + 1"
do for [field in "u x"] {
    set ylabel field eq "u" ? "difference in velocity (ours in mm/s)" : "difference in position (ours in µm)"
    plot for [i = 1:2] "table.tsv" using "r":(only("norm", field . word("_l2 _max", i), column("difference"))) \
             with linespoints lt i title word("L2 largest", i), \
         for [i = 1:2] "" using "r":(only("norm", field . word("_l2 _max", i), column("paper_difference"))) \
             with points lt i pt 6 ps 1.5 title word("L2 largest", i) . ", paper"
}
unset multiplot

set multiplot layout 1,3
set style fill solid 0.85 noborder
set boxwidth 0.7
set xtics rotate by 45 right
set xrange [-0.7:7.7]
set yrange [0:105]
set xlabel "without"
unset key
do for [name in "blood tweezers tube"] {
    set title name
    set ylabel name eq "blood" ? "share of the run that it lasted (%)" : ""
    plot "< awk 'NR == 1 || $1 == \"" . name . "\"' table.tsv" \
         using 0:(100 * column("lasted_ms") / column("planned_ms")):xtic(2) with boxes lt 2
}
unset multiplot

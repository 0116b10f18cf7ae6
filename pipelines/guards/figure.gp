set multiplot layout 1,3
set style fill solid 0.85 noborder
set boxwidth 0.7
set xtics rotate by 45 right
set offsets 0.7,0.7,0,0
set yrange [*<-3:3<*]
set xzeroaxis lt 5
set xlabel "without"
unset key
titles = "'blood: stress on the wall' 'tweezers: length' 'tube: flow rate'"
do for [i = 1:3] {
    rows = "< awk 'NR == 1 || $1 == \"" . word("blood tweezers tube", i) . "\" && $2 != \"nothing\"' table.tsv"
    set title word(titles, i)
    set ylabel i == 1 ? "change (%)" : ""
    plot rows using 0:(column("lasted_ms") < column("planned_ms") ? 0 : column("change_percent")):xtic(2) with boxes lt 2, \
         rows using 0:(0.1):(column("lasted_ms") < column("planned_ms") ? sprintf("fails after %g ms", column("lasted_ms")) : "") \
         with labels left rotate by 90 tc lt 1
}
unset multiplot

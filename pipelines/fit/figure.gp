set ylabel "deviations off"
set yrange [-2:2]
set xrange [-1:*]
set offsets 0,1,0,0
set xtics rotate by 90 right font ",8"
set xzeroaxis lt 5
name(i) = strcol("quantity") . (strcol("experiment") eq "rest" ? "" : " at " . strcol("at"))
plot for [experiment in "rest tweezers recovery treading"] "table.tsv" \
     using 0:(only("experiment", experiment, column("deviations_off"))):xtic(name(0)) with points title experiment

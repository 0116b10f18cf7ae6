set datafile missing NaN
set multiplot layout 1,2
set xlabel "time (ms)"
set ylabel "tilt of the long axis (degrees)"
row = "awk 'NR == %d { printf \"from %%s µm: %%s at %%.3g/s (paper: %%s at %%s/s)\", $1, $4, $5, $6, $7 }' table.tsv"
do for [cell = 0:1] {
    set title system(sprintf(row, cell + 2))
    plot "run.cells.tsv" using (column("time_us") / 1000):(only("cell", "" . cell, column("inclination_deg"))) \
         with points lt cell + 1 ps 0.4 notitle
}
unset multiplot

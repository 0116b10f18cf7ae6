set multiplot layout 1,2
set xlabel "mean speed (mm/s)"
set ylabel "y (µm)"
set key bottom right
do for [name in "dense box"] {
    values(field) = system("awk '$1 == \"" . name . "\" { print $" . field . " }' table.tsv")
    spacings = values("2")
    viscosities = values("3")
    set title name eq "dense" ? "dense blood" : "the paper's box"
    plot for [i = 1:words(spacings)] name . "-" . word(spacings, i) . ".profile.tsv" \
         using (column(name eq "dense" ? "u_mm_s" : "speed_mm_s")):"y_um" with lines lt i dt i \
         title sprintf("h = %s µm: viscosity %.2f", word(spacings, i), word(viscosities, i) + 0)
}
unset multiplot

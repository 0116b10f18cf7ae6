set terminal pngcairo size 800,400 font "DejaVu Sans,10" noenhanced
set ylabel "error (%)"
set yrange [-6:6]
set xrange [-0.5:8.5]
set xzeroaxis lt 5
set bmargin 3.5
cases = "taylor aris graetz slot leveque lining maxwell sphere sealed"
set xtics ("Taylor" 0, "Aris" 1, "Graetz,\ntube" 2, "Graetz,\nplates" 3, "Lévêque" 4, "Lévêque,\nimmersed" 5, "Maxwell" 6, "permeable\nsphere" 7, "sealed\ncell" 8)
place(name) = sum [i = 1:words(cases)] (word(cases, i) eq name ? i - 1 : 0)
spacings = "0.5 0.25"
plot for [i = 1:2] "table.tsv" using (place(strcol("case"))):(only("spacing_um", word(spacings, i), column("error_percent"))) \
         with points lt i ps 1.4 title "a spacing of " . word(spacings, i) . " µm"

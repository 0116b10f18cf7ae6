set terminal pngcairo size 1300,400 font "DejaVu Sans,10" noenhanced
set multiplot layout 1,3
set xlabel "segment"
set xrange [-0.5:10.5]
set xtics 1
set ylabel "share of the flow"
set yrange [0:1.25]
set key top center
plot "table.tsv" using "segment":"poiseuille_share" with points lt 5 ps 1.6 title "Poiseuille's network", \
     "" using "segment":"plasma_share" with points lt 2 title "plasma", "" using "segment":"blood_share" with points lt 1 title "blood"
set ylabel "haematocrit"
set yrange [0:0.55]
plot "table.tsv" using "segment":"pries_discharge_hematocrit" with points lt 5 ps 1.6 title "discharge, by Pries and Secomb", \
     "" using "segment":"discharge_hematocrit" with points lt 1 title "discharge", "" using "segment":"hematocrit" with points lt 3 title "in the tube"
set autoscale
eval bare
plot "picture.png" binary filetype=png with rgbimage
unset multiplot

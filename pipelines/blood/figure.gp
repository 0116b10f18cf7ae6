set terminal pngcairo size 700,520 font "DejaVu Sans,10" noenhanced
set xlabel "mean speed (mm/s)"
set ylabel "y (µm)"
set key bottom right
plot "curves.tsv" using "bumpy":"y_um" with lines lt 1 title "bumpy wall", \
     "" using "flat":"y_um" with lines lt 2 title "flat wall", \
     "" using "bare":"y_um" with lines lt 3 title "bumpy wall, no red cells", \
     source . "/paper.tsv" using "flat_mm_s":"y_um" with points lt 2 pt 6 ps 1.3 title "paper: flat wall", \
     "" using "bare_mm_s":"y_um" with points lt 3 pt 6 ps 1.3 title "paper: no red cells"

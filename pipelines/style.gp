# What the experiments' figures have in common.
set terminal pngcairo size 1000,440 font "DejaVu Sans,10" noenhanced
source = system("printenv SOURCE")
set output "figure.png"
set datafile separator "\t"
set key autotitle columnhead
set border 3
set tics nomirror
set grid lc rgb "#d8d8d8"
set linetype 1 lc rgb "#bb3344" lw 2 pt 7
set linetype 2 lc rgb "#004488" lw 2 pt 5
set linetype 3 lc rgb "#ddaa33" lw 2 pt 9
set linetype 4 lc rgb "#009988" lw 2 pt 11
set linetype 5 lc rgb "#444444" lw 1 pt 6

# The rows of a table whose column has this text.
only(name, text, value) = strcol(name) eq text ? value : NaN

# `eval bare` clears the panels that follow, for pictures from ib-render.
bare = "unset border; unset tics; unset grid; unset key; unset xlabel; unset ylabel; set autoscale fix; set size ratio -1; set margins 0.2,0.2,0,1.5"

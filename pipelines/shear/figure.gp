set terminal pngcairo size 1560,690 font "DejaVu Sans,14" noenhanced
set multiplot layout 2,5
eval bare
do for [rate in "50 1000"] {
    row = "awk '$1 == " . rate . " { print $%d }' table.tsv"
    files = system("ls -v picture-" . rate . "-*.png")
    do for [i = 1:words(files)] {
        set title i == 1 ? rate . "/s: " . system(sprintf(row, 2)) : \
                  i == 2 ? "period " . system(sprintf(row, 3)) . " ms" : \
                  i == 3 ? "paper: " . system(sprintf(row, 5)) . " ms" : " " offset 0,-0.8
        plot word(files, i) binary filetype=png with rgbimage
    }
}
unset multiplot

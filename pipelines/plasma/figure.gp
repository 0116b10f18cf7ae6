rates = system("awk 'NR > 1 { print $1 }' table.tsv")
across = words(system("ls picture-" . word(rates, 1) . "-*.png"))
set terminal pngcairo size 180 * across,200 * words(rates) font "DejaVu Sans,10" noenhanced
set multiplot layout words(rates),across
eval bare
do for [rate in rates] {
    do for [file in system("ls -v picture-" . rate . "-*.png")] {
        set title rate . "/s, strain " . file[strlen(rate) + 10:strlen(file) - 4] offset 0,-0.8
        plot file binary filetype=png with rgbimage
    }
}
unset multiplot

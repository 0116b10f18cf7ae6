materials = system("awk -F - 'NR > 1 { print $1 }' table.tsv | uniq")
runs_of(material) = system("cut -f 1 table.tsv | grep '^" . material . "-'")
across = words(runs_of(word(materials, 1)))
set terminal pngcairo size 180 * across,370 * words(materials) font "DejaVu Sans,10" noenhanced
set multiplot layout 2 * words(materials),across
eval bare
do for [material in materials] {
    do for [view in "side front"] {
        do for [run in runs_of(material)] {
            set title (view eq "front" ? "from the front" : material . ", " . run[strlen(material) + 2:] . "/s") offset 0,-0.8
            plot run . "." . view . ".png" binary filetype=png with rgbimage
        }
    }
}
unset multiplot

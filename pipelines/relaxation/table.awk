function shown(x) { return x == "nan" ? x : x + 0 }

report == "paper" { for (name in column) paper[get("r"), name] = shown(text(name)) }

report == "convergence" {
    r = int(0.8 / get("coarse_um") + 0.5)
    split("u_l2 u_max x_l2 x_max", norms, " ")
    for (n = 1; n <= 4; n++) {
        norm = norms[n]
        rows[n] = rows[n] norm OFS r OFS get(norm (n <= 2 ? "_mm_s" : "_um")) OFS \
            shown(text(norm "_order")) OFS paper[r, norm] OFS paper[r, norm "_order"] ORS
    }
}

END {
    print "norm", "r", "difference", "order", "paper_difference", "paper_order"
    printf "%s", rows[1] rows[2] rows[3] rows[4]
}

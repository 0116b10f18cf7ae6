# A tube of 14 µm along x, which narrows by a cosine to 7 µm at x = 30, as short segments.
function width(x) { return x < 16 || x > 44 ? 14 : 10.5 - 3.5 * cos(atan2(0, -1) * (x - 30) / 14) }

BEGIN {
    print 0, 8, 8, 16, 8, 8, 14
    for (x = 16; x < 44; x++)
        print x, 8, 8, x + 1, 8, 8, width(x + 0.5)
    print 44, 8, 8, 60, 8, 8, 14
}

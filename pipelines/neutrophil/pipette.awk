# A chamber and a pipette of the given radius, as an OFF surface with open ends. The mouth, 13 µm along, is rounded.
function ring(x, r,    k) {
    for (k = 0; k < AROUND; k++)
        print x, r * cos(2 * PI * k / AROUND), r * sin(2 * PI * k / AROUND)
}

BEGIN {
    PI = atan2(0, -1); AROUND = 48; RINGS = 7; LIP = 0.4
    print "OFF"
    print RINGS * AROUND, (RINGS - 1) * AROUND, 0
    ring(0, 6)
    ring(13, 6)
    for (j = 0; j <= 3; j++)
        ring(13 + LIP * (1 - cos(PI * j / 6)), radius + LIP * (1 - sin(PI * j / 6)))
    ring(28, radius)
    for (j = 0; j < RINGS - 1; j++)
        for (k = 0; k < AROUND; k++)
            print 4, j * AROUND + k, j * AROUND + (k + 1) % AROUND, (j + 1) * AROUND + (k + 1) % AROUND, (j + 1) * AROUND + k
}

"""Meshes for the tests of open vessels and obstacles, as STL on standard output: open_meshes.py SHAPE"""
import math
import sys


def prism(outline, length, turn=lambda p: p, caps=(0, 1)):
    """Along x, in four lengths."""
    def at(k, i):
        return turn((length * i / 4, *outline[k % len(outline)]))

    for k in range(len(outline)):
        for i in range(4):
            yield at(k, i), at(k + 1, i), at(k + 1, i + 1)
            yield at(k, i), at(k + 1, i + 1), at(k, i + 1)
        for end in caps:
            if 0 < k < len(outline) - 1:
                yield at(0, 4 * end), at(k, 4 * end), at(k + 1, 4 * end)


def circle(radius):
    return [(radius * math.cos(k * math.pi / 24), radius * math.sin(k * math.pi / 24)) for k in range(48)]


def slant(p):
    x, y, z = 0.8 * p[0] - 0.6 * p[1], 0.6 * p[0] + 0.8 * p[1], p[2]
    return 0.8 * x - 0.6 * z, y, 0.6 * x + 0.8 * z


def ball(radius):
    def at(i, k):
        polar, azimuth = math.pi * i / 24, math.pi * (k % 48) / 24
        return radius * math.cos(polar), radius * math.sin(polar) * math.cos(azimuth), radius * math.sin(polar) * math.sin(azimuth)

    return [corners for i in range(24) for k in range(48)
            for corners in ((at(i, k), at(i + 1, k), at(i + 1, k + 1)), (at(i, k), at(i + 1, k + 1), at(i, k + 1)))]


DUCT = [(0, 0), (5, 0), (5, 10), (0, 10)]
SHAPES = {
    "slanting": lambda: prism(circle(3), 20, slant, caps=[0]),
    "upright": lambda: prism(circle(3), 20, lambda p: (p[1], p[0], p[2])),
    "duct": lambda: prism(DUCT, 24),
    "holed": lambda: list(prism(DUCT, 24))[:2] + list(prism(DUCT, 24))[3:],
    "warped": lambda: prism(circle(3), 20, lambda p: (p[0] + (p[0] > 19) * p[1] * p[2] / 4, p[1], p[2]), caps=[]),
    "two": lambda: [*prism(circle(2), 20), *prism(circle(2), 20, lambda p: (p[0], p[1] + 6, p[2]))],
    "ball": lambda: ball(3),
}

print("solid shape")
for facet in SHAPES[sys.argv[1]]():
    print("facet normal 0 0 0\nouter loop", *("vertex %.6f %.6f %.6f" % corner for corner in facet), "endloop\nendfacet", sep="\n")
print("endsolid shape")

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


def chip(outline):
    """A polygon in x and z, 6 deep in y. Its plates are cut into trapezoids at each corner's x, which leaves T-junctions."""
    edges = list(zip(outline, outline[1:] + outline[:1]))
    for (x, z), (u, w) in edges:
        yield from (((x, 0, z), (u, 0, w), (u, 6, w)), ((x, 0, z), (u, 6, w), (x, 6, z)))
    cuts = sorted({x for x, _ in outline})
    for left, right in zip(cuts, cuts[1:]):
        heights = sorted([z + (w - z) * (at - x) / (u - x) for at in (left, right)]
                         for (x, z), (u, w) in edges if min(x, u) <= left and max(x, u) >= right)
        for low, high in zip(heights[::2], heights[1::2]):
            for y in (0, 6):
                yield (left, y, low[0]), (right, y, low[1]), (right, y, high[1])
                yield (left, y, low[0]), (right, y, high[1]), (left, y, high[0])


def cracked(facets):
    """Cuts every seventh facet in three, at points on one edge that its neighbour lacks."""
    for number, (a, b, c) in enumerate(facets):
        points = [tuple(p + share * (q - p) for p, q in zip(a, c)) for share in ((0, 1) if number % 7 else (0, 0.3, 0.8, 1))]
        yield from ((p, b, q) for p, q in zip(points, points[1:]))


DUCT = [(0, 0), (5, 0), (5, 10), (0, 10)]
SHAPES = {
    "slanting": lambda: prism(circle(3), 20, slant, caps=[0]),
    "upright": lambda: prism(circle(3), 20, lambda p: (p[1], p[0], p[2])),
    "duct": lambda: prism(DUCT, 24),
    "holed": lambda: list(prism(DUCT, 24))[:2] + list(prism(DUCT, 24))[3:],
    "warped": lambda: prism(circle(3), 20, lambda p: (p[0] + (p[0] > 19) * p[1] * p[2] / 4, p[1], p[2]), caps=[]),
    "two": lambda: [*prism(circle(2), 20), *prism(circle(2), 20, lambda p: (p[0], p[1] + 6, p[2]))],
    "cracked": lambda: cracked(prism(circle(3), 20, caps=[])),
    "notched": lambda: chip([(0, 0), (9, 0), (9, 5), (27, 5), (27, 0), (36, 0), (36, 12), (0, 12)]),
    "chamfered": lambda: chip([(0, 3), (3, 0), (33, 0), (36, 3), (36, 9), (33, 12), (3, 12), (0, 9)]),
    "hourglass": lambda: chip([(0, 0), (5, 0), (5, 3), (31, 3), (31, 0), (36, 0), (36, 12), (31, 12), (31, 9), (5, 9), (5, 12), (0, 12)]),
    "hairpin": lambda: chip([(0, 0), (30, 0), (30, 24), (24, 24), (24, 6), (6, 6), (6, 24), (0, 24)]),
    "tee": lambda: chip([(0, 0), (36, 0), (36, 6), (21, 6), (21, 24), (15, 24), (15, 6), (0, 6)]),
    "ball": lambda: ball(3),
}

print("solid shape")
for facet in SHAPES[sys.argv[1]]():
    print("facet normal 0 0 0\nouter loop", *("vertex %.6f %.6f %.6f" % corner for corner in facet), "endloop\nendfacet", sep="\n")
print("endsolid shape")

"""Writes the tests' drawings to the present directory.

Those named chip-* are all one chip: a channel of 40 by 12, with a bay of radius 4 on its side at (20, 12),
and a pillar of radius 2 at (20, 6)."""
import math

from PIL import Image, ImageDraw


def dxf(name, entities, units=13, blocks=(), layers=()):
    groups = [(999, "a test"), (0, "SECTION"), (2, "HEADER"), (9, "$INSUNITS"), (70, units), (0, "ENDSEC")]
    for section, content in ("TABLES", layers), ("BLOCKS", blocks), ("ENTITIES", entities):
        groups += [(0, "SECTION"), (2, section), *sum(content, []), (0, "ENDSEC")]
    with open(name + ".dxf", "w") as file:
        file.writelines(f"{code:3}\n{value}\n" for code, value in groups + [(0, "EOF")])


def at(x, y, code=10):
    return [(code, x), (code + 10, y)]


def vertices(points):
    return sum((at(*p[:2]) + [(42, bulge) for bulge in p[2:]] for p in points), [])


def polyline(points, layer="0", more=((70, 1),)):
    return [(0, "LWPOLYLINE"), (8, layer), (90, len(points)), *more] + vertices(points)


def circle(x, y, r, layer="0"):
    return [(0, "CIRCLE"), (8, layer), *at(x, y), (40, r)]


def line(a, b):
    return [(0, "LINE"), *at(*a), *at(*b, 11)]


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def block(name, base, *entities):
    return [(0, "BLOCK"), (2, name), *at(*base), *sum(entities, []), (0, "ENDBLK")]


OUTLINE = [(0, 0), (40, 0), (40, 12), (24, 12, 1), (16, 12), (0, 12)]
SIDES = [((16, 12), (0, 12)), ((0, 0), (0, 12.0001)), ((0, 0), (40, 0)), ((40, 12), (40, 0)), ((40, 12), (24, 12))]
CHANNEL, PILLAR = polyline(OUTLINE), circle(20, 6, 2)
dxf("chip-bulge", [CHANNEL, PILLAR, [(0, "TEXT"), *at(-9, 0), (1, "inlet # 1, 50%")]])
dxf("chip-mm", [polyline([(p[0] / 1e3, p[1] / 1e3, *p[2:]) for p in OUTLINE]), circle(0.02, 0.006, 0.002)], units=4)
dxf("chip-lines", [*(line(*s) for s in SIDES), [(0, "ARC"), *at(-20, 12), (40, 4), (50, 0), (51, 180), (230, -1)],
                   [(0, "ELLIPSE"), *at(20, 6), *at(0, 2, 11), (40, 1), (41, 0), (42, 2 * math.pi)], line((5, -3), (35, -3))])
dxf("chip-old", [[(0, "POLYLINE"), (66, 1), (70, 1)], *([(0, "VERTEX")] + vertices([p]) for p in OUTLINE), [(0, "SEQEND")], PILLAR, PILLAR])
dxf("chip-overlaps", [polyline([(0, 6), (15, 6)], more=[(43, 12)]), [(0, "SOLID"), *at(15, 0), *at(21, 0, 11), *at(15, 12, 12), *at(21, 12, 13)],
                      polyline(box(21.0001, 0, 40, 12)), circle(20, 12, 4), PILLAR])
ROUND = [(22, 6), (22, 8), (20, 8), (18, 8), (18, 6), (18, 4), (20, 4), (22, 4), (22, 6)]
dxf("chip-spline", [CHANNEL, [(0, "SPLINE"), (71, 2), *((40, k) for k in (0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4)),
                              *((41, 0.5 ** (k % 2 / 2)) for k in range(9)), *vertices(ROUND)]])
dxf("chip-hatch", [CHANNEL, [(0, "HATCH"), *at(0, 0), (2, "SOLID"), (91, 2), (92, 3), (72, 1), (73, 1), (93, 6), *vertices(OUTLINE), (97, 0),
                             (92, 0), (93, 1), (72, 2), *at(20, 6), (40, 2), (50, 0), (51, 360), (73, 0), (97, 0), (75, 0), (98, 1), *at(1, 1)]])
dxf("chip-blocks", [CHANNEL, [(0, "INSERT"), (2, "OUTER"), *at(20, 0), (50, 90)]],
    blocks=[block("post", (1, 1), circle(1, 1, 1)), block("outer", (0, 0), [(0, "INSERT"), (2, "post"), *at(6, 0), (41, -2), (42, 2)])])
dxf("chip-hidden", [CHANNEL, PILLAR, circle(8, 6, 2, "off"), circle(32, 6, 2) + [(67, 1)]], layers=[[(0, "LAYER"), (2, "off"), (62, -7)]])
dxf("layers", [polyline(OUTLINE, "Flow"), circle(20, 6, 2, "posts"), polyline(box(-5, -5, 45, 25), "die")])
dxf("array", [polyline(box(0, 0, 40, 20)), [(0, "INSERT"), (2, "post"), *at(12, 6), (70, 3), (71, 2), (44, 8), (45, 8)]], blocks=[block("post", (0, 0), circle(0, 0, 2))])
dxf("halves", [polyline(box(0, 0, 40, 16)), *(circle(20, y, 2) for y in (0, 8, 16, 24))])
dxf("two", [polyline(box(0, 0, 40, 4)), polyline(box(0, 8, 40, 14))])
dxf("duct", [polyline(box(0, 0, 30, 4))], units=0)
dxf("tee", [polyline([(0, 0), (6, 0), (6, 12), (30, 12), (30, 18), (6, 18), (6, 30), (0, 30)])])
dxf("wells", [polyline(box(0, -2, 60, 2)), circle(0, 0, 6), circle(60, 0, 6)])
dxf("gap", [line(*s) for s in SIDES])
dxf("itself", [[(0, "INSERT"), (2, "a")]], blocks=[block("a", (0, 0), [(0, "INSERT"), (2, "a")])])
dxf("region", [CHANNEL, [(0, "REGION")]])


def svg(name, body, page='width="0.04mm" height="0.016mm" viewBox="0 0 40 16"'):
    with open(name + ".svg", "w") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" {page}>\n{body}\n</svg>\n')


PATH, HOLE = "M0 0H40V12H24A4 4 0 0 1 16 12L0,12z", '<circle cx="20" cy="6" r="2"'
svg("chip-path", f'<path fill-rule="evenodd" d="{PATH}m18 6a2 2 0 114 0 2 2 0 11-4 0"/>')
svg("chip-curves", '<path d="m0 0 40 0t0 6q0 3 0 6h-16c0 2.209-1.791 4-4 4s-4-1.791-4-4H0Z"/>'
    '<g transform="translate(20,0) rotate(90) scale(2 1)"><ellipse cx="3" rx="1" ry="2" fill="#FFF"/></g>')
svg("chip-strokes", '<style>.a, .b {fill:none; stroke:red}</style><defs><rect id="post" width="4" height="4" rx="2"/></defs>'
    '<polyline class="b" points="16,12 0,12 0,0 40,0 40,12"/><line x1="40" y1="12" x2="24" y2="12"/><path class="a" d="M24 12a4 4 0 0 1-8 0"/>'
    '<use href="#post" x="18" y="4" class="a"/><text>inlet</text><circle cx="8" cy="6" r="2" style="display: none"/><circle cx="12" cy="6" r="2" fill="white" opacity="0.0"/>'
    '<style>#ghost { display: none } circle { display: inline }</style><circle id="ghost" cx="30" cy="6" r="2" fill="white"/>')
svg("chip-painted", '<rect width="100%" height="100%"/><g fill="white"><polygon points="0,0 40,0 40,12 0,12"/>'
    f'<circle cx="20" cy="12" r="4"/><circle cx="8" cy="6" r="2"/></g>{HOLE}/>')
svg("chip-inches", f'<g transform="matrix(10 0 0 10 -7 3)"><path d="{PATH}"/>{HOLE} fill="red"/></g>', f'width="{100 / 25400}in" viewBox="0 0 1000 500"')
svg("layers", f'<g inkscape:label="flow" id="g1" xmlns:inkscape="i"><path d="{PATH}"/></g><g id="marks">{HOLE} fill="white"/></g>')
svg("notched", '<rect width="40" height="12" fill="blue"/><circle cx="20" cy="12" r="4" fill="white"/>')
svg("broken", '<path d="M0 0 L 10 x"/>')


def mask(scale):
    fine = Image.new("L", (40 * 32, 18 * 32))
    draw = ImageDraw.Draw(fine)
    draw.rectangle((0, 0, 40 * 32, 12 * 32 - 1), 255)
    for y, r, shade in (12, 4, 255), (6, 2, 0):
        draw.ellipse((32 * (20 - r), 32 * (y - r), 32 * (20 + r) - 1, 32 * (y + r) - 1), shade)
    return fine.reduce(32 // scale)


picture = mask(4)
picture.save("chip-grey.png")
picture.point(lambda shade: 255 * (shade > 127), "1").save("chip-bits.png")
picture.point(lambda shade: shade > 127).convert("RGB").save("chip-labels.png")
Image.merge("LA", (Image.new("L", picture.size, 255), picture)).save("chip-alpha.png")
picture.point(lambda shade: 255 - shade).save("black.png")
slant = Image.new("L", (160, 160))
ImageDraw.Draw(slant).line((32, 24, 128, 136), 255, 32)
slant.save("slant.png")

#include "forces/touch.h"

#include "gaps/facing.h"

/* A site is at a crease if the mean normal of its triangles is shorter than this. */
static const double CREASED = 0.85;

static bool is_nearer(const Touch *touch, const Touch *other) {
    return touch_share(other) == 0 ||
           touch_gap(touch) - touch->rest_gap < touch_gap(other) - other->rest_gap;
}

void touches_add(Touches touches, int site, Touch touch, bool has_film) {
    Touch *nearest = &touches.of[NEAREST][site], *second = &touches.of[SECOND][site];
    if (has_film && is_nearer(&touch, nearest)) {
        const Touch farther = *nearest;
        *nearest = touch;
        touch = farther;
    }
    if (touch_share(&touch) > 0 && is_nearer(&touch, second))
        *second = touch;
}

static Vec facet_normal(const Sheet *sheet, const Facet *facet, Vec corners[3]) {
    for (int k = 0; k < 3; k++)
        corners[k] = quad_vec(*quad_at(sheet->point, facet->corner[k]));
    return vec_unit(vec_across(corners[0], corners[1], corners[2]));
}

/* The far corner of one triangle faces the one across from it. */
static void add_hinge(Touches touches, const Member *member, const Facet *facet, int k) {
    const Sheet *sheet = &member->sheet;
    const Facet *other = &sheet->rings->facets[facet->across[k]];
    Vec own[3], faced[3];
    const Vec normal = facet_normal(sheet, other, faced);
    const double share = facing_share(vec_dot(facet_normal(sheet, facet, own), normal));
    if (!(share > 0))
        return;
    const double height = vec_dot(vec_sub(own[k], faced[0]), normal);
    touches_add(touches, facet->corner[k] / quad_offset(1),
                (Touch){quad_of(vec_scale(copysign(1, height), normal), fabs(height)),
                        quad_of(nearest_in_triangle(faced, own[k]), share / 2),
                        {other->corner[0], other->corner[1], other->corner[2]},
                        member->index,
                        height < 0 ? (real)SKELETONS : 0},
                false);
}

void touches_add_hinges(Touches touches, const Member *member) {
    const Sheet *sheet = &member->sheet;
    const Fans fans = sites_fans(sheet->rings->count);
    for (int i = 0; i < sheet->rings->count; i++)
        for (int f = fans.start[i];
             f < fans.start[i + 1] && sheet->normal[i][3] < (real)CREASED * sheet->point[i][3];
             f++) {
            const Facet *facet = &sheet->rings->facets[fans.triangle[f]];
            for (int k = 0; k < 3; k++)
                if (facet->corner[k] != quad_offset(i))
                    add_hinge(touches, member, facet, k);
        }
}

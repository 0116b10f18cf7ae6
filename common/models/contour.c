#include "models/contour.h"

#include "base/numbers.h"

enum { RINGS = 4096 };

Vec contour_point(const Contour *contour, double radius, Vec site) {
    const double *c = contour->c, r2 = 1 - site.z * site.z;
    return vec_scale(radius, vec(site.x, site.z * (c[0] + r2 * (c[1] + r2 * c[2])), -site.y));
}

double contour_volume(const Contour *contour, double radius) {
    const double *c = contour->c;
    return 4 * M_PI * pow(radius, 3) * (c[0] / 3 + 2 * c[1] / 15 + 8 * c[2] / 105);
}

/* Sets the area between each latitude and its mirror image in the equator, as a stack of frusta. */
static void sum_rings(const Contour *contour, double within[RINGS + 1]) {
    Vec last = contour_point(contour, 1, vec(1, 0, 0));
    within[0] = 0;
    for (int ring = 1; ring <= RINGS; ring++) {
        const double latitude = M_PI / 2 * ring / RINGS;
        const Vec next = contour_point(contour, 1, vec(cos(latitude), 0, sin(latitude)));
        within[ring] = within[ring - 1] + 2 * M_PI * (last.x + next.x) * vec_distance(last, next);
        last = next;
    }
}

double contour_area(const Contour *contour) {
    double within[RINGS + 1];
    sum_rings(contour, within);
    return within[RINGS];
}

static Vec with_height(Vec site, double height) {
    const Vec outward = vec_unit(vec(site.x, site.y, 0));
    return vec_step(vec(0, 0, copysign(height, site.z)), sqrt(fmax(0, 1 - square(height))),
                    outward);
}

void contour_to_shares(const Contour *contour, Vec *sites, int count) {
    double within[RINGS + 1];
    sum_rings(contour, within);
    for (int i = 0; i < count; i++) {
        const double place = asin(fmin(1, fabs(sites[i].z))) * 2 / M_PI * RINGS;
        const int ring = min_int((int)place, RINGS - 1);
        const double area = within[ring] + (place - ring) * (within[ring + 1] - within[ring]);
        sites[i] = with_height(sites[i], area / within[RINGS]);
    }
}

void contour_from_shares(const Contour *contour, Vec *sites, int count) {
    double within[RINGS + 1];
    sum_rings(contour, within);
    for (int i = 0; i < count; i++) {
        const double area = fabs(sites[i].z) * within[RINGS];
        int ring = 0;
        for (int stride = RINGS / 2; stride > 0; stride /= 2)
            ring += within[ring + stride] <= area ? stride : 0;
        const double place = ring + (area - within[ring]) / (within[ring + 1] - within[ring]);
        sites[i] = with_height(sites[i], sin(M_PI / 2 * place / RINGS));
    }
}

Contour contour_oblate(double reduced_volume) {
    Contour oblate = {{0.5}};
    double stride = 0.25;
    for (int halving = 0; halving < 40; halving++, stride /= 2) {
        const double sphere_volume = pow(contour_area(&oblate), 1.5) / (6 * sqrt(M_PI));
        oblate.c[0] +=
            contour_volume(&oblate, 1) < reduced_volume * sphere_volume ? stride : -stride;
    }
    return oblate;
}

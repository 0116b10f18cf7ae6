#include "scene/cubics.h"

#include "base/numbers.h"

static Cubic cubic_at(double place, int count, bool periodic) {
    const int first = periodic ? (int)floor(place) - 1 : (int)clamp(floor(place) - 1, 0, count - 4);
    Cubic cubic = {0};
    for (int i = 0; i < 4; i++) {
        cubic.index[i] = wrap_int(first + i, count);
        cubic.weight[i] = 1;
        for (int j = 0; j < 4; j++) {
            if (j == i)
                continue;
            const double factor = (place - first - j) / (i - j);
            cubic.slope[i] = cubic.slope[i] * factor + cubic.weight[i] / (i - j);
            cubic.weight[i] *= factor;
        }
    }
    return cubic;
}

void cubics_at(const Domain *domain, int component, Vec point, Cubic along[3]) {
    for (int a = 0; a < 3; a++)
        along[a] =
            cubic_at(point.at[a] / domain->spacing - (a == component ? 0 : 0.5), domain->n[a],
                     a != 1 || (domain->periodic && !domain_is_sheared(domain)));
}

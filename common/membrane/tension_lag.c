#include "membrane/tension_lag.h"

#include "base/memory.h"
#include "base/numbers.h"

/* S t, found once for each refresh. With the plain smoothing s, S = 2 s - s s, which leaves long
 * waves alone to fourth order. */
static const double *smooth_tension(const Cells *cells, const Member *member) {
    const int count = member->cell->sites.data;
    const SiteMeasure *sites = cells_sites(cells, member);
    double *once = cells->smooth_tension + cells_first_site(cells, member);
    if (!isnan(*once))
        return once;
    double *twice = NEW(double, count);
    for (int i = 0; i < count; i++)
        once[i] = sites[i].bulk_tension;
    sites_smooth(once, count, 1);
    COPY(twice, once, count);
    sites_smooth(twice, count, 1);
    for (int i = 0; i < count; i++)
        once[i] = 2 * once[i] - twice[i];
    free(twice);
    return once;
}

void tension_lag_renew(const Cells *cells, const Member *member, double share, double *y,
                       double *held) {
    const double *aim = smooth_tension(cells, member);
    for (int i = 0; i < member->cell->sites.data; i++) {
        y[i] = isnan(y[i]) ? aim[i] : y[i] + share * (aim[i] - y[i]);
        held[i] = y[i] + member->prompt * (aim[i] - y[i]);
    }
}

Behind tension_lag_behind(const Cells *cells, const Member *member, const double *y) {
    const int count = member->cell->sites.data;
    const SiteMeasure *sites = cells_sites(cells, member);
    const double *aim = smooth_tension(cells, member);
    double all = 0, smooth_part = 0;
    for (int i = 0; i < count; i++) {
        all += square(sites[i].bulk_tension - y[i]);
        smooth_part += square(aim[i] - y[i]);
    }
    return (Behind){sqrt(all / count), sqrt(smooth_part / count)};
}

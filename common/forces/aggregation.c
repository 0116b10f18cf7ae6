#include "forces/aggregation.h"

#include "adhesion/attraction.h"
#include "base/memory.h"

struct Aggregation {
    const Cells *cells;
    Attraction attraction;
    Pairs pairs;
    SiteHalo halo;
    double *offset; /* for each pair: its gap minus height_of, at the refresh */
    Vec *values;    /* work space, for each pair */
};

static bool is_needed(const Problem *problem) {
    bool any = false;
    for (int c = 0; c < problem->cell_count; c++)
        any |= problem->cells[c].kind == KIND_RBC;
    return any && problem->domain.aggregation > 0;
}

Aggregation *aggregation_open(const Cells *cells, double contact_range) {
    if (!is_needed(cells->problem))
        return NULL;
    Aggregation *self = NEW(Aggregation, 1);
    *self = (Aggregation){cells, attraction_new(&cells->problem->domain, contact_range)};
    return self;
}

void aggregation_close(Aggregation *self) {
    if (!self)
        return;
    site_halo_free(&self->halo);
    FREE_ALL(self->pairs.all, self->offset, self->values, self);
}

static double height_of(const Pair *pair, const Vec *positions, Vec site) {
    return vec_dot(pair->normal,
                   vec_sub(site, surface_point_value(positions, pair->surface_point)));
}

void aggregation_refresh(Aggregation *self) {
    const Cells *cells = self->cells;
    attraction_find(&self->attraction, cells, &self->pairs);
    const int count = (int)self->pairs.count;
    const Pair *pairs = self->pairs.all;
    SiteId *names = NEW(SiteId, count);
    for (int p = 0; p < count; p++)
        names[p] = pairs[p].site;
    site_halo_free(&self->halo);
    self->halo = site_halo_new(cells, names, count, sizeof(Vec));
    FREE_ALL(names, self->offset, self->values);
    self->offset = NEW(double, count);
    self->values = NEW(Vec, count);
    site_halo_fetch(&self->halo, cells, cells->at_refresh, self->values);
    for (int p = 0; p < count; p++)
        self->offset[p] =
            pairs[p].gap -
            height_of(&pairs[p], cells->locals[pairs[p].local].at_refresh, self->values[p]);
}

void aggregation_apply(const Aggregation *self) {
    const Cells *cells = self->cells;
    site_halo_fetch(&self->halo, cells, cells->position, self->values);
    for (int p = 0; p < self->halo.count; p++) {
        const Pair *pair = &self->pairs.all[p];
        const LocalCell *local = &cells->locals[pair->local];
        const double gap = self->offset[p] + height_of(pair, local->position, self->values[p]) +
                           pair->normal.x * cells_image_travel(cells, pair->layer);
        self->values[p] = attraction_force(&self->attraction, pair, gap);
        surface_point_add_force(cells->applied + cells_first_site(cells, local),
                                pair->surface_point, vec_scale(-1, self->values[p]));
    }
    const Vec *forces = site_halo_return(&self->halo, self->values, sizeof(Vec));
    for (int64_t i = 0; i < self->halo.asked_count; i++) {
        const SiteId name = self->halo.asked[i];
        Vec *applied =
            cells->applied + cells_first_site(cells, &cells->locals[name.cell]) + name.site;
        *applied = vec_add(*applied, forces[i]);
    }
}

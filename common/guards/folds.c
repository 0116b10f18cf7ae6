#include "guards/folds.h"

#include "search/bins.h"

/* In spacings of the sites, along the membrane. Nearer ones are left to the crease guard. */
static const double LEAST_APART = 5;

/* The cosine of the angle between two normals, below which a neighbourhood is searched in full. */
static const double TURNED = 0.3;

typedef struct {
    const Vec *points, *places; /* at the refresh, and on the unit sphere */
    const SiteMeasure *sites;
    Bins bins;
    double least_apart;
    FoldVisitor *visit;
    void *context;
} Search;

/* Returns whether the membrane turns far near the site. */
static bool search_around(const Search *self, int site) {
    BinRun runs[BIN_RUNS];
    const int run_count = bins_around(&self->bins, self->points[site], runs);
    bool turns = false;
    for (int r = 0; r < run_count; r++)
        for (const int *other = runs[r].from; other < runs[r].to; other++) {
            const double cosine = vec_dot(self->sites[site].normal, self->sites[*other].normal);
            turns |= cosine < TURNED;
            if (cosine < 0 &&
                vec_distance(self->places[site], self->places[*other]) > self->least_apart)
                self->visit(self->context, site, *other);
        }
    return turns;
}

/* The sites of a cube have the same neighbours, so its first one speaks for the rest. */
void folds_visit(const Cells *cells, const Member *member, double radius, FoldVisitor *visit,
                 void *context) {
    const int count = member->cell->sites.data;
    Search self = {member->at_refresh,
                   sites_places(count),
                   cells_sites(cells, member),
                   bins_new(member->at_refresh, count, radius),
                   LEAST_APART * sqrt(4 * M_PI / count),
                   visit,
                   context};
    const Bins *bins = &self.bins;
    for (int cube = 0; cube < bins->n[0] * bins->n[1] * bins->n[2]; cube++) {
        const int *site = bins->points + bins->start[cube],
                  *end = bins->points + bins->start[cube + 1];
        if (site < end && search_around(&self, *site))
            while (++site < end)
                search_around(&self, *site);
    }
    bins_free(&self.bins);
}

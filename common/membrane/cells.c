#include "membrane/cells.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "guards/creases.h"
#include "guards/strain.h"
#include "membrane/shape.h"
#include "membrane/surface.h"
#include "parallel/ranks.h"

/* The finest strain relaxes in these multiples of viscosity h / modulus, in a strained cell and in
 * any other, but by no more than this share of a sweep at once. */
static const double QUICK_RELAXATION = 6, SLOW_RELAXATION = 300, MOST_RELAXATION = 0.35;

/* In grid spacings: the most that one correction of volume moves a membrane, and the volume over
 * area below which a cell leaks too fast to wait for the next refresh. */
static const double MOST_CORRECTION = 0.02, THIN = 1.25;

static int *deal(const Scene *scene) {
    int *owner = NEW(int, scene->cell_count);
    double *burden = NEW(double, ranks_count());
    for (int c = 0; c < scene->cell_count; c++) {
        for (int r = 1; r < ranks_count(); r++)
            if (burden[r] < burden[owner[c]])
                owner[c] = r;
        burden[owner[c]] += scene->cells[c].sites.sample + scene->cells[c].sites.data;
    }
    free(burden);
    return owner;
}

Cells cells_new(const Scene *scene, OperatorCache *cache, bool dense) {
    Cells self = {scene, deal(scene)};
    for (int c = 0; c < scene->cell_count; c++)
        if (self.owner[c] == ranks_own()) {
            self.count++;
            self.site_count += scene->cells[c].sites.data;
        }
    self.members = NEW(Member, self.count);
    self.measures = NEW(Measure, self.count);
    self.position = NEW(Vec, self.site_count);
    self.velocity = NEW(Vec, self.site_count);
    self.base = NEW(Vec, self.site_count);
    self.strained = NEW(bool, self.count);
    self.kinked = NEW(bool, self.count);
    self.sites = NEW(SiteMeasure, self.site_count);
    for (int c = 0, m = 0, first = 0; c < scene->cell_count; c++) {
        const Cell *cell = &scene->cells[c];
        if (self.owner[c] != ranks_own())
            continue;
        const Member member = {
            cell, c, m, self.position + first, self.velocity + first, self.base + first};
        COPY(member.position, scene->frame.position + cell->first_site, cell->sites.data);
        COPY(member.velocity, scene->frame.velocity + cell->first_site, cell->sites.data);
        COPY(member.base,
             (scene->in_motion ? scene->base : scene->frame.position) + cell->first_site,
             cell->sites.data);
        self.members[m++] = member;
        first += cell->sites.data;
    }
    self.batches = batches_new(self.members, self.count, cache, dense);
    self.irons = NEW(Iron, self.batches.count);
    for (int b = 0; b < self.batches.count && !dense; b++)
        self.irons[b] = iron_new(self.batches.batches[b].members->cell);
    return self;
}

void cells_free(Cells *cells) {
    for (int b = 0; b < cells->batches.count; b++)
        iron_free(&cells->irons[b]);
    batches_free(&cells->batches);
    FREE_ALL(cells->owner, cells->members, cells->measures, cells->position, cells->velocity,
             cells->base, cells->sites, cells->strained, cells->kinked, cells->irons);
}

static void set_guards(Cells *self, Member *member, const Iron *iron) {
    const double h = self->scene->domain.spacing;
    const Measure *measure = &self->measures[member->index];
    const SiteMeasure *sites = self->sites + cells_first_site(self, member);
    member->crease = guard_crease(member->cell, measure, sites, h);
    self->strained[member->index] = guard_is_strained(member->cell, measure, sites, h);
    self->kinked[member->index] = iron_is_needed(iron, measure, member->base);
}

void cells_refresh(Cells *cells) {
    for (int b = 0; b < cells->batches.count; b++) {
        Batch *batch = &cells->batches.batches[b];
        batch_take_shape(batch, false);
        for (int m = 0; m < batch->count; m++) {
            Member *member = &batch->members[m];
            cells->measures[member->index] = measure_cell(batch, m);
            measure_sites(batch, m, cells->sites + cells_first_site(cells, member));
            if (!batch->op->dense)
                set_guards(cells, member, &cells->irons[b]);
        }
        batch_take_moments(batch);
    }
}

void cells_renew_base(Cells *cells) {
    COPY(cells->base, cells->position, cells->site_count);
}

void cells_relax(Cells *cells, double elapsed, double strained_elapsed) {
    const Domain *domain = &cells->scene->domain;
    Relaxation *plans = NEW(Relaxation, cells->count);
    for (int m = 0; m < cells->count; m++) {
        const double rate =
            law_wave_modulus(cells->members[m].cell) / (domain->viscosity * domain->spacing);
        const double share = rate * (cells->strained[m] ? strained_elapsed / QUICK_RELAXATION
                                                        : elapsed / SLOW_RELAXATION);
        plans[m] = (Relaxation){cells->sites + cells_first_site(cells, &cells->members[m]),
                                fmin(MOST_RELAXATION, share)};
    }
    for (int b = 0; b < cells->batches.count; b++)
        relax_batch(&cells->batches.batches[b], plans);
    free(plans);
}

void cells_iron(Cells *cells) {
    for (int b = 0; b < cells->batches.count; b++) {
        const Batch *batch = &cells->batches.batches[b];
        for (const Member *member = batch->members; member < batch->members + batch->count;
             member++)
            if (cells->kinked[member->index]) {
                iron_apply(&cells->irons[b], member->cell, &cells->measures[member->index],
                           member->position);
                cells->ironed++;
            }
    }
}

void cells_restore_volume(Cells *cells, bool only_urgent) {
    const double h = cells->scene->domain.spacing;
    for (int m = 0; m < cells->count; m++) {
        const Member *member = &cells->members[m];
        const Measure *measure = &cells->measures[m];
        const int count = member->cell->sites.data;
        if (only_urgent && !cells->kinked[m] && measure->volume / measure->area > THIN * h)
            continue;
        const SiteMeasure *sites = cells->sites + cells_first_site(cells, member);
        const double volume = measure->volume * surface_flat_volume(member->position, count) /
                              surface_flat_volume(member->base, count);
        const double distance = clamp((shape_kept_volume(member->cell) - volume) / measure->area,
                                      -MOST_CORRECTION * h, MOST_CORRECTION * h);
        for (int i = 0; i < count; i++)
            member->position[i] = vec_step(member->position[i], distance, sites[i].normal);
    }
}

void cells_gather(const Cells *cells, const Vec *own, Vec *all) {
    for (int c = 0; c < cells->scene->cell_count; c++) {
        const Cell *cell = &cells->scene->cells[c];
        const size_t bytes = (size_t)cell->sites.data * sizeof(Vec);
        const bool mine = cells->owner[c] == ranks_own();
        if (mine && ranks_is_root())
            memcpy(all + cell->first_site, own, bytes);
        else if (mine)
            ranks_send(0, own, bytes);
        else if (ranks_is_root())
            ranks_receive(cells->owner[c], all + cell->first_site, bytes);
        own += mine ? cell->sites.data : 0;
    }
}

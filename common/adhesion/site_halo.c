#include "adhesion/site_halo.h"

#include "base/memory.h"

static int owner_of(const Cells *cells, SiteId name) {
    return cells->partition ? cells->partition->cell_owner[name.cell] : 0;
}

static int compare_number(const void *number, const void *local) {
    return *(const int *)number - ((const LocalCell *)local)->number;
}

SiteHalo site_halo_new(const Cells *cells, const SiteId *names, int count, size_t size) {
    const int ranks = ranks_count();
    SiteHalo self = {count, NEW(int, count), NEW(int, ranks), NEW(int, ranks)};
    int *next = NEW(int, ranks);
    for (int i = 0; i < count; i++)
        self.outgoing[owner_of(cells, names[i])]++;
    for (int r = 1; r < ranks; r++)
        next[r] = next[r - 1] + self.outgoing[r - 1];
    SiteId *sorted = NEW(SiteId, count);
    for (int i = 0; i < count; i++) {
        self.place[i] = next[owner_of(cells, names[i])]++;
        sorted[self.place[i]] = names[i];
    }
    self.asked =
        ranks_all_to_all(sorted, self.outgoing, sizeof *sorted, self.incoming, &self.asked_count);
    for (SiteId *name = self.asked; name < self.asked + self.asked_count; name++) {
        const LocalCell *local = bsearch(&name->cell, cells->locals, (size_t)cells->count,
                                         sizeof *local, compare_number);
        name->cell = local->index;
    }
    self.mine = memory_new(count, size);
    self.theirs = memory_new(self.asked_count, size);
    FREE_ALL(next, sorted);
    return self;
}

void site_halo_free(SiteHalo *halo) {
    FREE_ALL(halo->place, halo->outgoing, halo->incoming, halo->asked, halo->mine, halo->theirs);
    *halo = (SiteHalo){0};
}

static void list_messages(Message *messages, void *buffer, const int *counts, size_t size) {
    char *data = buffer;
    for (int r = 0; r < ranks_count(); r++) {
        messages[r] = (Message){r, data, (size_t)counts[r] * size};
        data += messages[r].bytes;
    }
}

static void exchange(const SiteHalo *self, size_t size, bool to_owners) {
    const int ranks = ranks_count();
    Message *mine = NEW(Message, ranks), *theirs = NEW(Message, ranks);
    list_messages(mine, self->mine, self->outgoing, size);
    list_messages(theirs, self->theirs, self->incoming, size);
    ranks_exchange(to_owners ? mine : theirs, ranks, to_owners ? theirs : mine, ranks);
    FREE_ALL(mine, theirs);
}

void site_halo_answer(const SiteHalo *halo, void *values, size_t size) {
    exchange(halo, size, false);
    for (size_t i = 0; i < (size_t)halo->count; i++)
        memcpy((char *)values + i * size, halo->mine + (size_t)halo->place[i] * size, size);
}

void site_halo_fetch(const SiteHalo *halo, const Cells *cells, const Vec *local_values,
                     Vec *values) {
    Vec *theirs = (void *)halo->theirs;
    for (const SiteId *name = halo->asked; name < halo->asked + halo->asked_count; name++)
        *theirs++ = local_values[cells_first_site(cells, &cells->locals[name->cell]) + name->site];
    site_halo_answer(halo, values, sizeof(Vec));
}

const void *site_halo_return(const SiteHalo *halo, const void *values, size_t size) {
    for (size_t i = 0; i < (size_t)halo->count; i++)
        memcpy(halo->mine + (size_t)halo->place[i] * size, (const char *)values + i * size, size);
    exchange(halo, size, true);
    return halo->theirs;
}

#include "packing/soft_contact.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "search/bins.h"

static const double CONTACT_STIFFNESS = 0.5;

/* Normals that are less opposed than this belong to surfaces that do not face each other. */
static const double LEAST_FACING = 0.1;

typedef struct {
    int cell, point;
    Vec shift;
} Source;

/* Every point inside the box, and its images within reach of the box. */
typedef struct {
    Vec *places;
    Source *sources;
    int64_t count, capacity, source_capacity;
} Cloud;

static void add_images(Cloud *cloud, const Domain *domain, Source source, Vec point, double reach) {
    const Vec size = domain_size(domain), home = domain_fold(domain, point);
    int near_faces = 0;
    for (int a = 0; a < 3; a++)
        if (domain_period(domain).at[a] > 0 && fmin(home.at[a], size.at[a] - home.at[a]) < reach)
            near_faces |= 1 << a;
    for (int axes = 0; axes <= near_faces; axes++) {
        if (axes & ~near_faces)
            continue;
        RESERVE(cloud->places, cloud->capacity, cloud->count + 1);
        RESERVE(cloud->sources, cloud->source_capacity, cloud->count + 1);
        cloud->places[cloud->count] = domain_image(domain, home, axes);
        source.shift = vec_sub(cloud->places[cloud->count], point);
        cloud->sources[cloud->count++] = source;
    }
}

static void add_contact(SoftContacts *contacts, SoftContact contact) {
    RESERVE(contacts->all, contacts->capacity, contacts->count + 1);
    contacts->all[contacts->count++] = contact;
}

/* The nearest point that is not of the same cell in the same image. */
static void find_neighbour(SoftContacts *contacts, const Cloud *cloud, const Bins *bins, Source own,
                           Vec place, double reach) {
    BinRun runs[BIN_RUNS];
    const Source *nearest = NULL;
    double least = square(reach);
    for (int r = bins_around(bins, place, runs) - 1; r >= 0; r--)
        for (const int *i = runs[r].from; i < runs[r].to; i++) {
            const Vec apart = vec_sub(cloud->places[*i], place);
            const Source *source = &cloud->sources[*i];
            if (vec_dot(apart, apart) >= least)
                continue;
            const Vec turns = vec_sub(source->shift, own.shift);
            if (source->cell != own.cell || vec_dot(turns, turns) > square(reach)) {
                least = vec_dot(apart, apart);
                nearest = source;
            }
        }
    if (nearest)
        add_contact(contacts, (SoftContact){own.cell, own.point, nearest->cell, nearest->point,
                                            vec_sub(nearest->shift, own.shift)});
}

static void find_walls(SoftContacts *contacts, const Boundaries *boundaries, const SoftCell *cell,
                       int number, double reach) {
    Clearance clearance = {0};
    for (int i = 0; i < cell->basis->count; i++) {
        Vec away;
        if (boundaries_next_is_near(boundaries, &clearance, cell->point[i], reach, &away))
            add_contact(contacts,
                        (SoftContact){number, i, -1, -1,
                                      vec_step(cell->point[i], -clearance.distance, away), away});
    }
}

void soft_contacts_find(SoftContacts *contacts, const Boundaries *boundaries, const SoftCell *cells,
                        int count, double reach) {
    const Domain *domain = boundaries->domain;
    Cloud cloud = {0};
    for (int c = 0; c < count; c++)
        for (int i = 0; i < cells[c].basis->count; i++)
            add_images(&cloud, domain, (Source){c, i}, cells[c].point[i], reach);
    contacts->count = 0;
    if (cloud.count == 0)
        return;
    Bins bins = bins_new(cloud.places, (int)cloud.count, reach);
    for (int c = 0; c < count; c++) {
        find_walls(contacts, boundaries, &cells[c], c, 0.6 * reach);
        for (int i = 0; i < cells[c].basis->count; i++) {
            const Vec place = domain_fold(domain, cells[c].point[i]);
            find_neighbour(contacts, &cloud, &bins,
                           (Source){c, i, vec_sub(place, cells[c].point[i])}, place, reach);
        }
    }
    bins_free(&bins);
    free(cloud.places);
    free(cloud.sources);
}

double soft_contacts_repel(const SoftContacts *contacts, SoftCell *cells, double wanted) {
    double least = wanted;
    for (int64_t t = 0; t < contacts->count; t++) {
        const SoftContact *contact = &contacts->all[t];
        SoftCell *cell = &cells[contact->cell],
                 *other = contact->other_cell < 0 ? NULL : &cells[contact->other_cell];
        const Vec normal = cell->normal[contact->point];
        if (other && -vec_dot(normal, other->normal[contact->other_point]) < LEAST_FACING)
            continue;
        const Vec away = other ? vec_unit(vec_sub(other->normal[contact->other_point], normal))
                               : contact->normal;
        const Vec there =
            other ? vec_add(other->point[contact->other_point], contact->shift) : contact->shift;
        const double gap = vec_dot(vec_sub(cell->point[contact->point], there), away);
        if (gap >= wanted)
            continue;
        least = fmin(least, gap);
        const double push = CONTACT_STIFFNESS * (wanted - gap);
        cell->force[contact->point] =
            vec_step(cell->force[contact->point], other ? push : 2 * push, away);
        if (other)
            other->force[contact->other_point] =
                vec_step(other->force[contact->other_point], -push, away);
    }
    return least;
}

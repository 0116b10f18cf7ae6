#include "packing/soft_contact.h"

#include "base/bins.h"
#include "base/memory.h"
#include "base/numbers.h"

static const double CONTACT_STIFFNESS = 0.5;

/* Two surfaces face each other only if minus the cosine between their normals is at least this. */
static const double LEAST_OPPOSITION = 0.1;

/* A point inside the box, or a periodic image of it within reach of the box. */
typedef struct {
    float place[3];
    int body;  /* identifies its cell and the periodic image of that cell */
    int point; /* its index among the points of all cells */
    bool is_image;
} ImagePoint;

typedef struct {
    Vec *places;
    ImagePoint *image_points;
    int64_t count, capacity, image_capacity;
} Cloud;

/* Images of a cell that are near each other are fewer than this many periods apart on each axis. */
enum { PERIODS = 8, IMAGES = PERIODS * PERIODS * PERIODS };

static int body_of(const Domain *domain, int cell, Vec shift) {
    const Vec period = domain_period(domain);
    shift.x -= domain_layers_in(domain, shift) * domain->images.offset;
    int body = cell;
    for (int a = 0; a < 3; a++)
        body = body * PERIODS +
               (period.at[a] > 0 ? (int)wrap(floor(shift.at[a] / period.at[a] + 0.5), PERIODS) : 0);
    return body;
}

static void add_images(Cloud *cloud, const Domain *domain, int cell, int number, Vec point,
                       double reach) {
    const Vec period = domain_period(domain), folded = domain_fold(domain, point);
    bool is_near_face = false;
    Bounds box = {folded, folded};
    for (int a = 0; a < 3; a++)
        if (period.at[a] > 0) {
            is_near_face |= folded.at[a] < reach || period.at[a] - folded.at[a] < reach;
            box.low.at[a] = 0;
            box.high.at[a] = period.at[a];
        }
    Vec shifts[MOST_IMAGES];
    shifts[0] = vec(0, 0, 0);
    const int images =
        is_near_face ? domain_images_near(domain, &(Bounds){folded, folded}, &box, reach, shifts)
                     : 1;
    for (const Vec *shift = shifts; shift < shifts + images; shift++) {
        if (cloud->count == cloud->capacity) {
            RESERVE(cloud->places, cloud->capacity, 2 * cloud->count);
            RESERVE(cloud->image_points, cloud->image_capacity, cloud->capacity);
        }
        const Vec place = cloud->places[cloud->count] = vec_add(folded, *shift);
        cloud->image_points[cloud->count++] =
            (ImagePoint){{(float)place.x, (float)place.y, (float)place.z},
                         body_of(domain, cell, vec_sub(place, point)),
                         number,
                         vec_norm(*shift) > 0};
    }
}

static void add_contact(SoftContacts *contacts, SoftContact contact) {
    if (contacts->count == contacts->capacity)
        RESERVE(contacts->all, contacts->capacity, contacts->count + 1);
    contacts->all[contacts->count++] = contact;
}

/* Returns the nearest point of another body within `reach`, or null. `sorted` is in bin order. */
static const ImagePoint *nearest_to(const ImagePoint *query, const ImagePoint *sorted,
                                    const Bins *bins, Vec place, double reach) {
    BinRun runs[BIN_RUNS];
    const ImagePoint *nearest = NULL;
    float least = (float)square(reach);
    for (int r = bins_around(bins, place, runs) - 1; r >= 0; r--)
        for (const ImagePoint *other = sorted + (runs[r].from - bins->points);
             other < sorted + (runs[r].to - bins->points); other++) {
            float squares = other->body == query->body ? INFINITY : 0;
            for (int a = 0; a < 3; a++)
                squares +=
                    (other->place[a] - query->place[a]) * (other->place[a] - query->place[a]);
            nearest = squares < least ? other : nearest;
            least = squares < least ? squares : least;
        }
    return nearest;
}

/* A point's nearest neighbour on another body. `cell` counts from 1, and is 0 if there is none. */
typedef struct {
    int cell, point;
} Match;

/* Returns one match for each point. The caller frees the result. */
static Match *match_points(const Cloud *cloud, int points, double reach) {
    Match *matches = NEW(Match, points);
    Bins bins = bins_new(cloud->places, (int)cloud->count, reach);
    ImagePoint *sorted = NEW(ImagePoint, cloud->count);
    for (int i = 0; i < cloud->count; i++)
        sorted[i] = cloud->image_points[bins.points[i]];
    for (const ImagePoint *query = sorted; query < sorted + cloud->count; query++) {
        const Vec place = vec(query->place[0], query->place[1], query->place[2]);
        const ImagePoint *other =
            query->is_image ? NULL : nearest_to(query, sorted, &bins, place, reach);
        if (other)
            matches[query->point] = (Match){other->body / IMAGES + 1, other->point};
    }
    bins_free(&bins);
    free(sorted);
    return matches;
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
    int *first = NEW(int, count + 1);
    for (int c = 0; c < count; c++)
        first[c + 1] = first[c] + cells[c].basis->count;
    Cloud cloud = {0};
    RESERVE(cloud.places, cloud.capacity, first[count]);
    RESERVE(cloud.image_points, cloud.image_capacity, cloud.capacity);
    for (int c = 0; c < count; c++)
        for (int i = 0; i < cells[c].basis->count; i++)
            add_images(&cloud, domain, c, first[c] + i, cells[c].point[i], reach);
    Match *matches = match_points(&cloud, first[count], reach);
    contacts->count = 0;
    for (int c = 0; c < count; c++) {
        find_walls(contacts, boundaries, &cells[c], c, 0.6 * reach);
        for (int i = 0; i < cells[c].basis->count; i++) {
            const int other = matches[first[c] + i].cell - 1;
            if (other < 0)
                continue;
            const int point = matches[first[c] + i].point - first[other];
            const Vec apart = vec_sub(cells[other].point[point], cells[c].point[i]);
            add_contact(contacts, (SoftContact){c, i, other, point,
                                                vec_sub(domain_shortest(domain, apart), apart)});
        }
    }
    FREE_ALL(first, cloud.places, cloud.image_points, matches);
}

double soft_contacts_repel(const SoftContacts *contacts, SoftCell *cells, double wanted) {
    double least = wanted;
    for (int64_t t = 0; t < contacts->count; t++) {
        const SoftContact *contact = &contacts->all[t];
        SoftCell *cell = &cells[contact->cell],
                 *other = contact->other_cell < 0 ? NULL : &cells[contact->other_cell];
        const Vec normal = cell->normal[contact->point];
        if (other && -vec_dot(normal, other->normal[contact->other_point]) < LEAST_OPPOSITION)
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

#include "forces/neighbour_drag.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"

double neighbour_drag_own_fraction(const Problem *problem, double drag) {
    const Domain *domain = &problem->domain;
    const Vec size = domain_size(domain);
    const double longest = domain->periodic ? fmax(size.x, fmax(size.y, size.z)) : 2 * size.y;
    return fmin(1, domain->viscosity * square(2 * M_PI / longest) * size.x * size.y * size.z /
                       (2 * problem->cell_count * drag));
}

static int compare_links(const void *first, const void *second) {
    const DragLink *a = first, *b = second;
    return a->local != b->local ? a->local - b->local : a->body - b->body;
}

static bool moves_freely(const NearbyCells *nearby, int body) {
    return body != NO_BODY && nearby->bodies[body].cell->motion != MOTION_FIXED;
}

/* Two free cells are each linked to the other, so each link has half of the weight. */
void neighbour_drag_link(NeighbourDrag *drag, const NearbyCells *nearby, const Constraints *list,
                         const double *drags) {
    RESERVE(drag->all, drag->capacity, drag->count + list->count + 1);
    for (const Constraint *c = list->all; c < list->all + list->count; c++) {
        const DragLink link = {c->own.body,
                               moves_freely(nearby, c->far.body) ? c->far.body : NO_BODY};
        /* One with no area only cancels a crease's force, and has no far end. */
        if (drags[link.local] > 0 && link.local != link.body && c->area > 0 &&
            (c->load > 0 || vec_dot(c->given, c->given) > 0) &&
            (drag->count == 0 || compare_links(&link, &drag->all[drag->count - 1]) != 0))
            drag->all[drag->count++] = link;
    }
    drag->count = order_sort_unique(drag->all, drag->count, sizeof(DragLink), compare_links);
    for (DragLink *from = drag->all, *to = from; from < drag->all + drag->count; from = to) {
        while (to < drag->all + drag->count && to->local == from->local)
            to++;
        for (DragLink *link = from; link < to; link++)
            link->weight =
                drags[link->local] / (double)((link->body == NO_BODY ? 1 : 4) * (to - from));
    }
}

typedef struct {
    Vec velocity, force;
    double area; /* 0 until the velocity is found */
} Mean;

static Vec mean_velocity(const NearbyBody *body, Mean *mean) {
    if (mean->area > 0)
        return mean->velocity;
    Triple sum = {{0}};
    Lanes area = {0};
    for (int i = 0; i < body->rings->count; i += LANES) {
        const Lanes weight = quads_load(body->point + i).s;
        sum = triple_step(sum, weight, quads_load(body->trial + i).v);
        area += weight;
    }
    mean->area = lanes_sum(area);
    return mean->velocity = vec_scale(1 / mean->area, triple_sum(sum));
}

double neighbour_drag_apply(const NeighbourDrag *drag, const NearbyCells *nearby) {
    if (drag->count == 0)
        return 0;
    Mean *means = NEW(Mean, nearby->body_count);
    double power = 0;
    for (const DragLink *link = drag->all; link < drag->all + drag->count; link++) {
        Vec slip = mean_velocity(&nearby->bodies[link->local], &means[link->local]);
        if (link->body != NO_BODY) {
            slip = vec_sub(slip, mean_velocity(&nearby->bodies[link->body], &means[link->body]));
            means[link->body].force = vec_step(means[link->body].force, link->weight, slip);
        }
        means[link->local].force = vec_step(means[link->local].force, -link->weight, slip);
        power += link->weight * vec_dot(slip, slip);
    }
    for (int k = 0; k < nearby->body_count; k++) {
        const NearbyBody *body = &nearby->bodies[k];
        for (int i = 0; means[k].area > 0 && i < body->rings->count; i += LANES)
            quads_add(body->near_force + i,
                      triple_scale(quads_load(body->point + i).s,
                                   triple_of(vec_scale(1 / means[k].area, means[k].force))));
    }
    free(means);
    return power;
}

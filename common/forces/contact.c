#include "forces/contact.h"

#include "base/memory.h"
#include "base/numbers.h"

/* P0 over the viscosity, in 1/µs: 500 Pa in plasma. Dense blood at 5,000/s presses with up to 100
 * Pa, which closes a third of the range. */
static const double PRESSURE_RATE = 0.5;

/* In µm: how much nearer the other contacts and the bonds may bring a site within a step. */
static const double MARGIN = 0.1;

/* In µs. A gap may turn out other than the last step solved for, as when a site comes to face
 * another surface, or its disc correction changes. The difference is made up over this time. In one
 * step, a deficit would take an unbounded force, and a surplus would make a light load chatter. */
static const double RECOVERY_TIME = 50;
/* Steps added to RECOVERY_TIME, since a site's disc correction also depends on its neighbours. */
enum { RECOVERY_STEPS = 4 };

/* In units of P0: the pressure at which recovery stops, as a crumpled membrane may have no room. */
static const double MOST_RECOVERY_LOAD = 3;

Contact contact_new(const NearbyCells *nearby, const Domain *domain, const Method *method) {
    const ContactLaw law = {method->contact_range, PRESSURE_RATE * domain->viscosity,
                            method_has_guard(method, GUARD_CONTACT)};
    return (Contact){nearby, law, .creases = {nearby, law}};
}

static double gap_at_pressure(const Contact *self, double pressure) {
    const double half = 1 + pressure / (2 * self->law.scale);
    return self->law.range / (half + sqrt(half * half - 1));
}

static double energy_at_pressure(const Contact *self, double pressure) {
    return contact_energy(gap_at_pressure(self, pressure), self->law.range, self->law.scale);
}

static double area_of(const Contact *self, const LocalCell *local, int site,
                      const Proximity *proximity) {
    return !proximity->is_self && contact_acts(&self->law, self->nearby, local, proximity->body)
               ? proximity_fraction(proximity) * local->mesh.point[site][3]
               : 0;
}

/* A site's NEAREST and SECOND surfaces may swap between steps. So each stored load goes to the one
 * whose normal is closest to its direction, if that is within 60°. */
static double pressure_on(const Contact *self, int which, int site) {
    double sum = 0;
    for (int k = 0; k < PROXIMITIES; k++) {
        const Vec load = self->loads[k][site];
        if (vec_dot(load, load) == 0)
            continue;
        const double first = vec_dot(load, quad_vec(self->proximities[NEAREST][site].away)),
                     second = vec_dot(load, quad_vec(self->proximities[SECOND][site].away));
        if ((second > first) == which && fmax(first, second) > vec_norm(load) / 2)
            sum += vec_norm(load);
    }
    return sum;
}

static double push_sites(const Contact *contact, const LocalCell *local, Overlap *deepest) {
    const int first = cells_first_site(contact->nearby->cells, local);
    double energy = 0;
    for (int which = 0; which < PROXIMITIES; which++)
        for (int i = 0; i < local->cell->sites.data; i++) {
            const Proximity *proximity = &contact->proximities[which][first + i];
            const double pressure = pressure_on(contact, which, first + i);
            if (proximity_gap(proximity) < deepest->gap && contact->law.is_guard)
                *deepest = (Overlap){proximity_gap(proximity), first + i};
            if (pressure == 0)
                continue;
            const double area = area_of(contact, local, i, proximity);
            if (area > 0)
                proximity_add_force(
                    proximity, contact->nearby, local, i,
                    quad_of(vec_scale(area * pressure, quad_vec(proximity->away)), area));
            energy += area * energy_at_pressure(contact, pressure);
        }
    return energy;
}

Overlap contact_add_forces(Contact *contact, double *energies) {
    const Cells *cells = contact->nearby->cells;
    Overlap deepest = {0};
    EACH_LOCAL_CELL(cells, local)
        energies[local->index] = push_sites(contact, local, &deepest);
    for (const EdgeContact *edge = contact->edges.all;
         edge < contact->edges.all + contact->edges.count; edge++) {
        const LocalCell *local = &cells->locals[edge->local];
        const double pressure = contact->edge_loads[edge->edge];
        if (edge->gap < deepest.gap)
            deepest = (Overlap){edge->gap, cells_first_site(cells, local) + edge->site[0]};
        for (int k = 0; k < 2 && pressure > 0; k++)
            local->near_force[edge->site[k]] += quad_of(
                vec_scale((k ? edge->along : 1 - edge->along) * edge->area * pressure, edge->away),
                edge->area);
        energies[edge->local] += edge->area * energy_at_pressure(contact, pressure);
    }
    creases_add_forces(&contact->creases, energies);
    return deepest;
}

/* How much wider the gap is at the site `neighbour`. If that has no proximity to the same surface,
 * the result comes from its position, and is not negative. */
static double rise_to(const Contact *self, const LocalCell *local, int site,
                      const Proximity *proximity, int neighbour) {
    const int first = cells_first_site(self->nearby->cells, local);
    const Vec away = quad_vec(proximity->away);
    for (int which = 0; which < PROXIMITIES; which++) {
        const Proximity *other = &self->proximities[which][first + neighbour];
        if (proximity_fraction(other) > 0 && other->body == proximity->body && !other->is_self &&
            vec_dot(quad_vec(other->away), away) > 0)
            return proximity_gap(other) - proximity_gap(proximity);
    }
    return fmax(0, vec_dot(quad_vec(local->mesh.point[neighbour] - local->mesh.point[site]), away));
}

/* How much nearer the site's disc may be than the site, by the formulas in contact.h. */
static double disc_correction(const Contact *self, const LocalCell *local, int site,
                              const Proximity *proximity) {
    double least = 0, sum = 0, count = 0;
    EACH_NEIGHBOUR(local->mesh.rings, site, slot) {
        const double rise = rise_to(self, local, site, proximity, rings_neighbour(slot, site));
        least = fmin(least, rise);
        sum += rise;
        count++;
    }
    const double radius = sqrt(local->mesh.point[site][3] / M_PI),
                 tilt = vec_norm(
                     vec_cross(quad_vec(local->mesh.normal[site]), quad_vec(proximity->away))),
                 tip = fmin(fmax(0, sum / count), radius);
    const double crease = 1 - local->mesh.normal[site][3] / local->mesh.point[site][3];
    return fmax(0, 2 * radius * tilt / 3 + tip * tip / (2 * radius) + least) +
           (proximity->body == NO_BODY ? 0 : 2 * radius * crease);
}

/* Completes and lists a constraint whose ends, area, gap, direction and load are set. */
static void add_contact(const Contact *self, Constraint c, double dt, Constraints *list) {
    const NearbyBody *bodies = self->nearby->bodies;
    const bool is_flexible = !cell_is_rigid(bodies[c.own.body].cell) ||
                             (c.far.body != NO_BODY && !cell_is_rigid(bodies[c.far.body].cell));
    const double deficit = c.load > 0 ? gap_at_pressure(self, c.load) - c.gap
                                      : fmax(0, self->law.range - c.gap),
                 recovered =
                     deficit * (deficit > 0 && is_flexible
                                    ? fmax(0, 1 - c.load / (MOST_RECOVERY_LOAD * self->law.scale))
                                    : 1);
    c.length = self->law.range;
    c.scale = self->law.scale;
    c.gap += deficit - recovered * dt / (RECOVERY_TIME + RECOVERY_STEPS * dt);
    c.given = vec_scale(c.area * c.load, c.direction);
    if (c.area > 0)
        constraints_add(list, c);
}

/* The early return assumes that the disc correction is within sqrt(2) radii of the disc, which
 * holds except at a crease. The immersed wall counts as stationary. */
static void list_site_contact(const Contact *self, const LocalCell *local, int i, int which,
                              double dt, Constraints *list) {
    const int site = cells_first_site(self->nearby->cells, local) + i;
    const Proximity *proximity = &self->proximities[which][site];
    const Quad other = proximity_is_with_immersed_wall(proximity)
                           ? (Quad){0}
                           : proximity_velocity(proximity, self->nearby),
               separating = proximity->away * (local->motion[i] - other);
    const double pressure = pressure_on(self, which, site),
                 clearance = proximity_gap(proximity) - proximity->rest_gap,
                 needed = self->law.range + MARGIN -
                          dt * (separating[0] + separating[1] + separating[2]);
    if (pressure == 0 && clearance > needed &&
        M_PI * square(clearance - needed) > 2 * local->mesh.point[i][3])
        return;
    const double gap = clearance - disc_correction(self, local, i, proximity);
    const int *corner = proximity->corner, size = quad_offset(1);
    if (pressure > 0 || gap < needed)
        add_contact(self,
                    (Constraint){.own = {local->index, 1, {i}, vec(1, 0, 0)},
                                 .far = {proximity->body,
                                         3,
                                         {corner[0] / size, corner[1] / size, corner[2] / size},
                                         quad_vec(proximity->weight)},
                                 .far_velocity = proximity->body == NO_BODY
                                                     ? quad_vec(other)
                                                     : vec(proximity->sliding, 0, 0),
                                 .area = area_of(self, local, i, proximity),
                                 .gap = gap,
                                 .direction = quad_vec(proximity->away),
                                 .load = pressure,
                                 .item = PROXIMITIES * site + which},
                    dt, list);
}

void contact_list(const Contact *contact, double dt, Constraints *list) {
    const Cells *cells = contact->nearby->cells;
    EACH_LOCAL_CELL(cells, local)
        for (int which = 0; which < PROXIMITIES; which++)
            for (int i = 0; i < local->cell->sites.data; i++)
                if (proximity_fraction(
                        &contact->proximities[which][cells_first_site(cells, local) + i]) > 0)
                    list_site_contact(contact, local, i, which, dt, list);
    for (const EdgeContact *edge = contact->edges.all;
         edge < contact->edges.all + contact->edges.count; edge++)
        add_contact(contact,
                    (Constraint){.own = {edge->local,
                                         2,
                                         {edge->site[0], edge->site[1]},
                                         vec(1 - edge->along, edge->along, 0)},
                                 .far = {NO_BODY},
                                 .area = edge->area,
                                 .gap = edge->gap - cells->locals[edge->local].rest_gap,
                                 .direction = edge->away,
                                 .load = contact->edge_loads[edge->edge],
                                 .item = edge->edge},
                    dt, list);
    creases_list(&contact->creases, list);
}

void contact_store(const Contact *contact, const Constraints *list) {
    creases_store(&contact->creases, list);
    const int64_t count = contact->nearby->cells->site_count;
    if (count == 0)
        return;
    for (int which = 0; which < PROXIMITIES; which++)
        CLEAR(contact->loads[which], count);
    CLEAR(contact->edge_loads, 3 * count);
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->is_bond || c->item == NO_ITEM)
            continue;
        else if (c->own.corners == 1)
            contact->loads[c->item % PROXIMITIES][c->item / PROXIMITIES] =
                vec_scale(c->load, c->direction);
        else
            contact->edge_loads[c->item] = c->load;
}

#include "forces/contact.h"

#include "base/memory.h"
#include "base/numbers.h"

/* P0 over the viscosity, in 1/µs: 500 Pa in plasma. Dense blood at 5,000/s presses with up to 100
 * Pa, which closes a third of the range. */
static const double PRESSURE_RATE = 0.5;

/* In µm: how much nearer the other contacts and the bonds may bring a site within a step. */
static const double MARGIN = 0.1;

/* In µs. A gap may turn out less than the last step solved for, as when a site comes to face
 * another surface. It is made up over this time, since in one step it would take a force without
 * bound. */
static const double RECOVERY = 50;
/* And over at least so many steps, as a site's margin follows its neighbours too. */
enum { FEWEST_STEPS = 4 };

/* Over P0. A crumpled membrane may have no room to make it up, and stops trying at this pressure.
 */
static const double HEAVY_LOAD = 3;

Contact contact_new(const NearbyCells *nearby, const Domain *domain, const Method *method) {
    const ContactLaw law = {method->contact_range, PRESSURE_RATE * domain->viscosity,
                            method_has_guard(method, GUARD_CONTACT)};
    return (Contact){nearby, law, .creases = {nearby, law}};
}

static double gap_at(const Contact *self, double pressure) {
    const double half = 1 + pressure / (2 * self->law.scale);
    return self->law.range / (half + sqrt(half * half - 1));
}

static double energy_at(const Contact *self, double pressure) {
    return contact_energy(gap_at(self, pressure), self->law.range, self->law.scale);
}

static double area_of(const Contact *self, const Member *member, int site, const Touch *touch) {
    return !touch->is_own && contact_acts(&self->law, self->nearby, member, touch->host)
               ? touch_share(touch) * member->sheet.point[site][3]
               : 0;
}

/* A site's two surfaces may change places, so each load goes to the one that faces most nearly its
 * way, if any does. */
static double pressure_on(const Contact *self, int which, int site) {
    double sum = 0;
    for (int k = 0; k < TOUCHES; k++) {
        const Vec load = self->loads[k][site];
        if (vec_dot(load, load) == 0)
            continue;
        const double first = vec_dot(load, quad_vec(self->touches[NEAREST][site].away)),
                     second = vec_dot(load, quad_vec(self->touches[SECOND][site].away));
        if ((second > first) == which && fmax(first, second) > vec_norm(load) / 2)
            sum += vec_norm(load);
    }
    return sum;
}

static double push_sites(const Contact *contact, const Member *member, Overlap *deepest) {
    const int first = cells_first_site(contact->nearby->cells, member);
    double energy = 0;
    for (int which = 0; which < TOUCHES; which++)
        for (int i = 0; i < member->cell->sites.data; i++) {
            const Touch *touch = &contact->touches[which][first + i];
            const double pressure = pressure_on(contact, which, first + i);
            if (touch_gap(touch) < deepest->gap && contact->law.is_guard)
                *deepest = (Overlap){touch_gap(touch), first + i};
            if (pressure == 0)
                continue;
            const double area = area_of(contact, member, i, touch);
            if (area > 0)
                touch_push(touch, contact->nearby, member, i,
                           quad_of(vec_scale(area * pressure, quad_vec(touch->away)), area));
            energy += area * energy_at(contact, pressure);
        }
    return energy;
}

Overlap contact_push(Contact *contact, double *energies) {
    const Cells *cells = contact->nearby->cells;
    Overlap deepest = {0};
    EACH_MEMBER(cells, member)
        energies[member->index] = push_sites(contact, member, &deepest);
    for (const Lip *lip = contact->lips.all; lip < contact->lips.all + contact->lips.count; lip++) {
        const Member *member = &cells->members[lip->member];
        const double pressure = contact->lip_loads[lip->edge];
        if (lip->gap < deepest.gap)
            deepest = (Overlap){lip->gap, cells_first_site(cells, member) + lip->site[0]};
        for (int k = 0; k < 2 && pressure > 0; k++)
            member->pushed[lip->site[k]] += quad_of(
                vec_scale((k ? lip->along : 1 - lip->along) * lip->area * pressure, lip->away),
                lip->area);
        energies[lip->member] += lip->area * energy_at(contact, pressure);
    }
    creases_push(&contact->creases, energies);
    return deepest;
}

/* How much wider the gap is at a neighbour; one that faces nothing like it is no nearer. */
static double rise_to(const Contact *self, const Member *member, int site, const Touch *touch,
                      int next) {
    const int first = cells_first_site(self->nearby->cells, member);
    const Vec away = quad_vec(touch->away);
    for (int which = 0; which < TOUCHES; which++) {
        const Touch *other = &self->touches[which][first + next];
        if (touch_share(other) > 0 && other->host == touch->host && !other->is_own &&
            vec_dot(quad_vec(other->away), away) > 0)
            return touch_gap(other) - touch_gap(touch);
    }
    return fmax(0, vec_dot(quad_vec(member->sheet.point[next] - member->sheet.point[site]), away));
}

/* What the site's disc may be nearer than the site. */
static double allowance_of(const Contact *self, const Member *member, int site,
                           const Touch *touch) {
    double least = 0, sum = 0, count = 0;
    EACH_NEIGHBOUR(member->sheet.rings, site, slot) {
        const double rise = rise_to(self, member, site, touch, rings_neighbour(slot, site));
        least = fmin(least, rise);
        sum += rise;
        count++;
    }
    const double radius = sqrt(member->sheet.point[site][3] / M_PI),
                 tilt = vec_norm(
                     vec_cross(quad_vec(member->sheet.normal[site]), quad_vec(touch->away))),
                 tip = fmin(fmax(0, sum / count), radius);
    const double crease = 1 - member->sheet.normal[site][3] / member->sheet.point[site][3];
    return fmax(0, 2 * radius * tilt / 3 + tip * tip / (2 * radius) + least) +
           (touch->host == NO_HOST ? 0 : 2 * radius * crease);
}

/* It completes a constraint that has its ends, its area, its gap, its direction and its load. */
static void add_contact(const Contact *self, Constraint c, double dt, Constraints *list) {
    const Host *hosts = self->nearby->hosts;
    const bool crumples = !cell_is_rigid(hosts[c.own.host].cell) ||
                          (c.far.host != NO_HOST && !cell_is_rigid(hosts[c.far.host].cell));
    const double lack = fmax(0, gap_at(self, c.load) - c.gap),
                 made_up = lack * fmax(0, 1 - crumples * c.load / (HEAVY_LOAD * self->law.scale));
    c.length = self->law.range;
    c.scale = self->law.scale;
    c.gap += lack - made_up * dt / (RECOVERY + FEWEST_STEPS * dt);
    c.given = vec_scale(c.area * c.load, c.direction);
    if (c.area > 0)
        constraints_add(list, c);
}

/* The allowance is within one and a half radii of the site's disc, except at a crease. The immersed
 * wall stands where it was put. */
static void list_touch(const Contact *self, const Member *member, int i, int which, double dt,
                       Constraints *list) {
    const int site = cells_first_site(self->nearby->cells, member) + i;
    const Touch *touch = &self->touches[which][site];
    const Quad other = touch_is_with_immersed_wall(touch) ? (Quad){0}
                                                          : touch_velocity(touch, self->nearby),
               opening = touch->away * (member->motion[i] - other);
    const double pressure = pressure_on(self, which, site),
                 clear = touch_gap(touch) - touch->rest_gap,
                 needed = self->law.range + MARGIN - dt * (opening[0] + opening[1] + opening[2]);
    if (pressure == 0 && clear > needed &&
        M_PI * square(clear - needed) > 2 * member->sheet.point[i][3])
        return;
    const double gap = clear - allowance_of(self, member, i, touch);
    const int *corner = touch->corner, size = quad_offset(1);
    if (pressure > 0 || gap < needed)
        add_contact(self,
                    (Constraint){.own = {member->index, 1, {i}, vec(1, 0, 0)},
                                 .far = {touch->host,
                                         3,
                                         {corner[0] / size, corner[1] / size, corner[2] / size},
                                         quad_vec(touch->weight)},
                                 .far_velocity = quad_vec(other),
                                 .area = area_of(self, member, i, touch),
                                 .gap = gap,
                                 .direction = quad_vec(touch->away),
                                 .load = pressure,
                                 .item = TOUCHES * site + which},
                    dt, list);
}

void contact_list(const Contact *contact, double dt, Constraints *list) {
    const Cells *cells = contact->nearby->cells;
    EACH_MEMBER(cells, member)
        for (int which = 0; which < TOUCHES; which++)
            for (int i = 0; i < member->cell->sites.data; i++)
                if (touch_share(&contact->touches[which][cells_first_site(cells, member) + i]) > 0)
                    list_touch(contact, member, i, which, dt, list);
    for (const Lip *lip = contact->lips.all; lip < contact->lips.all + contact->lips.count; lip++)
        add_contact(contact,
                    (Constraint){.own = {lip->member,
                                         2,
                                         {lip->site[0], lip->site[1]},
                                         vec(1 - lip->along, lip->along, 0)},
                                 .far = {NO_HOST},
                                 .area = lip->area,
                                 .gap = lip->gap - cells->members[lip->member].rest_gap,
                                 .direction = lip->away,
                                 .load = contact->lip_loads[lip->edge],
                                 .item = lip->edge},
                    dt, list);
    creases_list(&contact->creases, list);
}

void contact_keep(const Contact *contact, const Constraints *list) {
    creases_keep(&contact->creases, list);
    const int64_t count = contact->nearby->cells->site_count;
    if (count == 0)
        return;
    for (int which = 0; which < TOUCHES; which++)
        CLEAR(contact->loads[which], count);
    CLEAR(contact->lip_loads, 3 * count);
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->is_bond || c->item == NO_ITEM)
            continue;
        else if (c->own.corners == 1)
            contact->loads[c->item % TOUCHES][c->item / TOUCHES] = vec_scale(c->load, c->direction);
        else
            contact->lip_loads[c->item] = c->load;
}

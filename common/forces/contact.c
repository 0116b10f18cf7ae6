#include "forces/contact.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/post.h"

/* P0 over the viscosity, in 1/µs: 500 Pa in plasma. Dense blood at 5,000/s presses with up to 100
 * Pa, which closes a third of the range. */
static const double PRESSURE_RATE = 0.5;

Contact contact_new(const Domain *domain, double range) {
    return (Contact){range, PRESSURE_RATE * domain->viscosity};
}

/* The new gap is the positive root of (r - c) x^2 + (2 c - a) r x - c r^2, with c = compliance P0
 * and the gap a that no pressure would leave. */
double contact_pressure(const Contact *contact, double gap, double before, double compliance) {
    const double r = contact->range, a = gap - compliance * before, c = compliance * contact->scale;
    if (!(a < r))
        return 0;
    const double root = sqrt(a * a + 4 * c * (r - a)), b = 2 * c - a;
    const double x = b > 0 ? 2 * c * r / (b + root) : r * (root - b) / (2 * (r - c));
    return contact->scale * square(r - x) / (r * x);
}

double contact_energy(const Contact *contact, double pressure) {
    const double half = 1 + pressure / (2 * contact->scale), x = 1 / (half + sqrt(half * half - 1));
    return contact->scale * contact->range * (-log(x) - 2 * (1 - x) + (1 - x * x) / 2);
}

void contact_add(Contact *contact, const Member *member, int site, const Touch *touch,
                 double before, double after) {
    const Vec unit = vec_scale(touch->share * member->sheet.point[site][3], touch->away);
    const Vec given = vec_scale(before, unit), change = vec_scale(after - before, unit);
    RESERVE(contact->pushes, contact->capacity, contact->count + 4);
    contact->pushes[contact->count++] =
        (Push){ranks_own(), member->index, quad_offset(site), given, change};
    for (int k = 0; touch->host && k < 3; k++)
        contact->pushes[contact->count++] =
            (Push){touch->host->rank, touch->host->index, touch->corner[k],
                   vec_scale(-touch->weight.at[k], given), vec_scale(-touch->weight.at[k], change)};
}

void contact_deliver(Contact *contact, const Cells *cells) {
    RESERVE(contact->pushes, contact->capacity, 1);
    Post post = post_send(contact->pushes, contact->count, sizeof(Push));
    const Push *arrived = post.arrived;
    for (const Push *push = arrived; push < arrived + post.count; push++) {
        const Member *member = &cells->members[push->member];
        *quad_at(member->change, push->site) += quad_of(push->change, 0);
        if (cell_is_rigid(member->cell)) {
            Vec *applied =
                &cells->applied[cells_first_site(cells, member) + push->site / quad_offset(1)];
            *applied = vec_add(*applied, push->given);
        } else {
            *quad_at(member->force, push->site) += quad_of(push->given, 0);
        }
    }
    post_free(&post);
    contact->count = 0;
}

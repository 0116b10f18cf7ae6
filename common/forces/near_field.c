#include "forces/near_field.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/post.h"

/* In µm: what a gap may close by within a cycle. */
static const double APPROACH = 0.45;

/* A patch of pressure turns a rigid cell as well as moving it, so the patch gives way up to this
 * many times as fast as the centre. */
static const double TURNING = 3;

/* In µm: the most that contact_gap takes off, for the usual sites. */
static const double TILTED = 0.15;

/* The weight of a site itself, beside 1 for each of its neighbours. */
static const double LONE = 2;

NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state) {
    const bool touches = method_has_guard(method, GUARD_CONTACT);
    if (!touches && state->contact_pressure)
        CLEAR(state->contact_pressure, state->counts.of[PLACE_SITE]);
    if (problem->cell_count == 0 || !(touches || subgrid))
        return NULL;
    const double range = touches ? method->contact_range : 0,
                 reach = fmax(2 * range + TILTED,
                              subgrid ? SUBGRID_REACH * problem->domain.spacing : 0);
    NearField *self = NEW(NearField, 1);
    *self = (NearField){method,
                        subgrid,
                        wall,
                        state,
                        fmax(reach, range + APPROACH),
                        contact_new(&problem->domain, range),
                        wall_map_new(problem, reach)};
    return self;
}

static void free_arrays(NearField *self) {
    nearby_cells_free(&self->nearby);
    FREE_ALL(self->next_pressure, self->energy, self->mobility, self->touches, self->nearest);
}

void near_field_close(NearField *near) {
    if (!near)
        return;
    free_arrays(near);
    wall_map_free(&near->map);
    FREE_ALL(near->contact.pushes, near->facings.all, near->calls, near);
}

void near_field_refresh(NearField *near, const Cells *cells) {
    free_arrays(near);
    near->next_pressure = NEW(double, cells->site_count);
    near->energy = NEW(double, cells->count);
    near->mobility = NEW(double, cells->count);
    near->touches = NEW(bool, cells->count);
    near->nearest = NEW(Touch, cells->most_sites);
    near->nearby = nearby_cells_find(cells, near->reach);
    nearby_cells_share(&near->nearby, near->mobility);
    facing_find(&near->nearby, near->reach, &near->facings);
}

/* How fast a change of its contacts' pressure moves them. A rigid cell moves only as a whole. */
static double mobility_of(const NearField *self, const Member *member) {
    const Cells *cells = self->nearby.cells;
    const double mobility = member_mobility(member, &cells->problem->domain);
    if (member->cell->motion != MOTION_RIGID)
        return member->cell->motion == MOTION_FIXED ? 0 : mobility;
    const double *pressure = self->state->contact_pressure + cells_first_site(cells, member);
    double touching = 1;
    for (int i = 0; i < member->cell->sites.data; i++)
        touching += pressure[i] > 0;
    return mobility * fmin(1, TURNING * touching / member->cell->sites.data);
}

static Vec along(Vec a, Vec normal) {
    return vec_step(a, -vec_dot(a, normal), normal);
}

static void meet_cell(const NearField *self, const Member *member, const Facings *facings) {
    const Host *host = &self->nearby.hosts[self->nearby.meetings[facings->meeting].host];
    Feet feet;
    facing_feet(&self->nearby, facings, &feet);
    Lanes slip = {0};
    for (int i = 0; i < facings->count; i++) {
        Touch *nearest = &self->nearest[facings->site[i] / quad_offset(1)];
        if (self->subgrid)
            slip[i] =
                (real)subgrid_slip(self->subgrid, fabs(feet.gap[i]), triple_lane(feet.away, i));
        if (feet.gap[i] < nearest->gap && feet.gap[i] > -APPROACH && feet.share[i] > 0)
            *nearest = (Touch){feet.gap[i],
                               triple_lane(feet.away, i),
                               host,
                               {feet.corner[0][i], feet.corner[1][i], feet.corner[2][i]},
                               vec(feet.weight[0][i], feet.weight[1][i], feet.weight[2][i]),
                               feet.share[i] / 2};
    }
    quads_scatter(member->slip, facings->site,
                  (Quads){triple_scale(feet.share * slip, triple_across(feet.density, feet.away))},
                  true);
}

static void touch_wall(Touch *nearest, double gap, Vec away) {
    if (gap < nearest->gap)
        *nearest = (Touch){gap, away, .share = 1};
}

/* A wall of the box acts through the cell's mirror image, whose force is the opposite. */
static void meet_box(const NearField *self, const Member *member) {
    const Domain *domain = &self->nearby.cells->problem->domain;
    const double height = domain_size(domain).y;
    for (int i = 0; i < member->cell->sites.data; i++) {
        const double y = member->position[i].y, gap = y < height - y ? y : height - y;
        if (gap > self->map.reach)
            continue;
        const Vec away = vec(0, y < height / 2 ? 1 : -1, 0);
        touch_wall(&self->nearest[i], gap, away);
        if (self->subgrid)
            member->slip[i] -= quad_of(
                vec_scale(subgrid_slip(self->subgrid, 2 * gap, away) / member->sheet.point[i][3],
                          along(quad_vec(member->force[i]), quad_vec(member->sheet.normal[i]))),
                0);
    }
}

static void meet_wall(NearField *self, const Member *member) {
    const Wall *wall = self->wall->wall;
    const Boundaries *boundaries = &self->map.boundaries;
    const double top = boundaries_top(boundaries) + self->map.reach;
    RESERVE(self->calls, self->call_capacity, self->call_count + member->cell->sites.data);
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Vec place = member->position[i];
        if (place.y > top)
            continue;
        const WallFoot foot = wall_map_find(
            &self->map,
            boundaries->opening_count > 0 ? boundaries_within_openings(boundaries, place) : place);
        if (!(foot.gap < self->map.reach))
            continue;
        const Vec away = wall->normal[foot.point];
        touch_wall(&self->nearest[i], foot.gap, away);
        if (!self->subgrid || !wall_is_rigid(wall))
            continue;
        const double slip = subgrid_slip(self->subgrid, foot.gap, away) *
                            cells_coupling(self->nearby.cells, member->index, place);
        self->calls[self->call_count++] = (WallCall){
            self->wall->owner[foot.point],
            foot.point,
            member->index,
            i,
            slip,
            vec_scale(slip / wall->area[foot.point],
                      along(quad_vec(member->force[i]), quad_vec(member->sheet.normal[i])))};
    }
}

static void answer_calls(NearField *self) {
    const WallPoints *points = self->wall;
    RESERVE(self->calls, self->call_capacity, 1);
    Post post = post_send(self->calls, self->call_count, sizeof(WallCall));
    WallCall *arrived = post.arrived;
    CLEAR(points->slip, points->count);
    for (WallCall *call = arrived; call < arrived + post.count; call++) {
        const int own = points->place[call->point];
        points->slip[own] = vec_add(points->slip[own], call->value);
        call->value = wall_points_along(points, own, self->state->wall_guess[own]);
    }
    post_answer(&post, self->calls);
    for (const WallCall *call = self->calls; call < self->calls + self->call_count; call++)
        self->nearby.cells->members[call->member].slip[call->site] +=
            quad_of(vec_scale(call->slip, call->value), 0);
    post_free(&post);
    self->call_count = 0;
}

/* A site that is pressed alone gives way less than one in a patch, whose neighbours go with it. */
static double patch_share(const Rings *rings, const double *pressure, int site) {
    const int block = site / LANES, lane = site % LANES;
    double pressed = LONE, all = LONE;
    for (int s = rings->start[block]; s < rings->start[block + 1]; s++) {
        const RingSlot *slot = &rings->slots[s];
        all += slot->used[lane];
        pressed += pressure[slot->site[lane] / quad_offset(1)] > 0 ? slot->used[lane] : 0;
    }
    return pressed / all;
}

static void press(NearField *self, const Member *member, double dt) {
    const int first = cells_first_site(self->nearby.cells, member), m = member->index;
    const double *before = self->state->contact_pressure + first;
    double *after = self->next_pressure + first;
    self->energy[m] = 0;
    self->touches[m] = false;
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Touch *touch = &self->nearest[i];
        const double gap = touch->share > 0 ? contact_gap(member, i, touch) : INFINITY;
        after[i] = 0;
        if (touch->share == 0 || (gap >= self->contact.range && before[i] == 0))
            continue;
        if (touch->gap < self->deepest.gap)
            self->deepest = (Overlap){touch->gap, first + i};
        const double compliance = dt * patch_share(member->sheet.rings, before, i) *
                                  (self->mobility[m] + (touch->host ? touch->host->mobility : 0));
        if (compliance > 0)
            after[i] = contact_pressure(&self->contact, gap, before[i], compliance);
        contact_add(&self->contact, member, i, touch, before[i], after[i]);
        self->energy[m] +=
            touch->share * member->sheet.point[i][3] * contact_energy(&self->contact, before[i]);
        self->touches[m] = true;
        after[i] = gap < self->contact.range ? after[i] : 0;
    }
}

void near_field_apply(NearField *near, double dt) {
    const Cells *cells = near->nearby.cells;
    const Domain *domain = &cells->problem->domain;
    near->deepest = (Overlap){0};
    EACH_MEMBER(cells, member)
        near->mobility[member->index] = mobility_of(near, member);
    nearby_cells_share(&near->nearby, near->mobility);

    const Facings *facings = near->facings.all, *end = facings + near->facings.count;
    EACH_MEMBER(cells, member) {
        for (int i = 0; i < member->cell->sites.data; i++) {
            near->nearest[i].gap = near->reach;
            near->nearest[i].share = 0;
        }
        for (; facings < end && near->nearby.meetings[facings->meeting].member == member->index;
             facings++)
            meet_cell(near, member, facings);
        if (!domain->periodic && !domain->is_open)
            meet_box(near, member);
        if (cells->problem->wall.count > 0)
            meet_wall(near, member);
        if (near->contact.range > 0)
            press(near, member, dt);
    }
    if (near->subgrid && wall_is_rigid(&cells->problem->wall))
        answer_calls(near);
    contact_deliver(&near->contact, cells);
}

void near_field_keep_pressures(const NearField *near) {
    if (near->nearby.cells->site_count > 0)
        COPY(near->state->contact_pressure, near->next_pressure, near->nearby.cells->site_count);
}

#include "forces/near_field.h"

#include "adhesion/adhesive_cells.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/exchange.h"

/* In µm: what a gap may close by within a cycle. */
static const double APPROACH = 0.45;

/* In µm: the most that contact takes off a gap for the usual sites' discs. */
static const double TILTED = 0.15;

NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state, const Domain *driven) {
    const bool touches = method_has_guard(method, GUARD_CONTACT) ||
                         problem->domain.aggregation > 0 || problem->injury_count > 0;
    for (int64_t i = 0; i < state->counts.of[PLACE_SITE]; i++) {
        if (!touches)
            state->contact_load[i] = state->second_contact_load[i] = state->lip_load[i] =
                state->crease_force[i] = vec(0, 0, 0);
        state->film_pressure[i] *= subgrid != NULL;
    }
    if (problem->cell_count == 0 || !(touches || subgrid))
        return NULL;
    const double range = method->contact_range,
                 reach = fmax(
                     fmax(range + fmax(APPROACH, TILTED + range), binders_reach(problem) + range),
                     subgrid ? SUBGRID_REACH * problem->domain.spacing : 0);
    NearField *self = NEW(NearField, 1);
    *self = (NearField){subgrid, wall, state, driven, reach, wall_map_new(problem, reach)};
    self->contact = contact_new(&self->nearby, &problem->domain, method);
    return self;
}

static void free_arrays(NearField *self) {
    nearby_cells_free(&self->nearby);
    film_free(self->film);
    FREE_ALL(self->film_pressure, self->energy, self->is_pressed, self->touches[NEAREST],
             self->touches[SECOND], self->contact.creases.marks.own,
             self->contact.creases.marks.others);
}

void near_field_close(NearField *near) {
    if (!near)
        return;
    free_arrays(near);
    wall_map_free(&near->map);
    FREE_ALL(near->facings.all, near->calls, near->contact.lips.all, near->contact.creases.gaps.all,
             near);
}

void near_field_refresh(NearField *near, const Cells *cells) {
    free_arrays(near);
    for (int which = 0; which < TOUCHES; which++)
        near->contact.touches[which] = near->touches[which] = NEW(Touch, cells->site_count);
    near->film_pressure = NEW(double, cells->site_count);
    near->contact.creases.marks =
        (Marks){NEW(bool, cells->site_count), NEW(bool, cells->site_count)};
    near->energy = NEW(double, cells->count);
    near->is_pressed = NEW(bool, cells->count);
    near->film = film_new(&cells->problem->domain, cells->most_sites);
    near->nearby = nearby_cells_find(cells, near->reach);
    nearby_cells_share(&near->nearby);
    facing_find(&near->nearby, near->reach, &near->facings);
}

static Touch *touch_at(const NearField *self, int which, const Member *member, int site) {
    return &self->touches[which][cells_first_site(self->nearby.cells, member) + site];
}

static Touches touches_of(const NearField *self, const Member *member) {
    return (Touches){{touch_at(self, NEAREST, member, 0), touch_at(self, SECOND, member, 0)}};
}

static void add_touch(const NearField *self, const Member *member, int site, Touch touch) {
    if (touch_gap(&touch) < self->reach &&
        (member->cell->motion != MOTION_FIXED ||
         (touch.host != NO_HOST && self->nearby.hosts[touch.host].cell->motion != MOTION_FIXED)))
        touches_add(touches_of(self, member), site, touch);
}

/* A coarse bond keeps two platelets twice as far apart as one is from the wall. */
static void meet_cell(const NearField *self, const Member *member, const Facings *facings) {
    const int host = self->nearby.meetings[facings->meeting].host;
    const Cell *other = self->nearby.hosts[host].cell;
    const bool is_own = meeting_is_with_itself(&self->nearby.meetings[facings->meeting]),
               binds = other != member->cell && other->kind == KIND_PLATELET &&
                       member->cell->kind == KIND_PLATELET;
    Feet feet;
    facing_feet(&self->nearby, facings, &feet);
    Lanes slip = {0};
    for (int i = 0; i < facings->count; i++) {
        const real gap = feet.gap[i];
        const int site = facings->site[i] / quad_offset(1);
        if (self->subgrid)
            slip[i] = (real)subgrid_slip(self->subgrid, fabs(gap), triple_lane(feet.away, i));
        if (feet.share[i] > 0)
            creases_meet(&self->contact.creases, member, site, gap, is_own);
        if (feet.share[i] > 0 && facings->side[i] > 0 && gap > (is_own ? 0 : -APPROACH))
            add_touch(self, member, site,
                      (Touch){{feet.away.x[i], feet.away.y[i], feet.away.z[i], gap},
                              {feet.weight[0][i], feet.weight[1][i], feet.weight[2][i],
                               feet.share[i] / 2},
                              {feet.corner[0][i], feet.corner[1][i], feet.corner[2][i]},
                              host,
                              (real)(2 * binds * member->rest_gap),
                              is_own});
    }
    quads_scatter(member->slip, facings->site,
                  (Quads){triple_scale(feet.share * slip, triple_across(feet.density, feet.away))},
                  true);
}

static void touch_wall(const NearField *self, const Member *member, int site, const WallFoot *foot,
                       Vec velocity) {
    add_touch(self, member, site,
              (Touch){quad_of(foot->normal, foot->gap),
                      quad_of(velocity, 1),
                      {foot->point},
                      NO_HOST,
                      (real)member->rest_gap});
}

static Vec force_along(const Member *member, int site) {
    return vec_along(quad_vec(member->force[site]), quad_vec(member->sheet.normal[site]));
}

/* A wall of the box acts through the cell's mirror image, whose force is the opposite. */
static void meet_box(const NearField *self, const Member *member) {
    for (int i = 0; i < member->cell->sites.data; i++) {
        const WallFoot foot = wall_map_side(&self->map, member->position[i]);
        if (foot.gap > self->reach)
            continue;
        touch_wall(self, member, i, &foot, domain_wall_velocity(self->driven, foot.normal.y < 0));
        if (self->subgrid)
            member->slip[i] -=
                quad_of(vec_scale(subgrid_slip(self->subgrid, 2 * foot.gap, foot.normal) /
                                      member->sheet.point[i][3],
                                  force_along(member, i)),
                        0);
    }
}

static void meet_wall(NearField *self, const Member *member) {
    const Wall *wall = self->wall->wall;
    RESERVE(self->calls, self->call_capacity, self->call_count + member->cell->sites.data);
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Vec place = member->position[i];
        WallFoot second;
        const WallFoot foot = wall_map_find(&self->map, place, &second);
        if (!(foot.gap < self->reach))
            continue;
        touch_wall(self, member, i, &foot, vec(0, 0, 0));
        if (second.point >= 0)
            touch_wall(self, member, i, &second, vec(0, 0, 0));
        if (!self->subgrid)
            continue;
        const double slip = wall_is_rigid(wall) *
                            subgrid_slip(self->subgrid, foot.gap, foot.normal) *
                            cells_coupling(self->nearby.cells, member->index, place);
        self->calls[self->call_count++] =
            (WallCall){self->wall->owner[foot.point],
                       foot.point,
                       member->index,
                       i,
                       slip,
                       vec_scale(slip / wall->area[foot.point], force_along(member, i))};
    }
}

/* The wall's load lags, and meanwhile it gives way with the fluid. That opens no film, so a site's
 * touch gets that velocity. */
static void answer_calls(NearField *self) {
    const WallPoints *points = self->wall;
    RESERVE(self->calls, self->call_capacity, 1);
    Post post = post_send(self->calls, self->call_count, sizeof(WallCall));
    WallCall *arrived = post.arrived;
    CLEAR(points->slip, points->count);
    for (WallCall *call = arrived; call < arrived + post.count; call++) {
        const int own = points->place[call->point];
        points->slip[own] = vec_add(points->slip[own], call->value);
        const Vec load = call->slip > 0 ? self->state->wall_load[own] : vec(0, 0, 0);
        call->value = isnan(load.x) ? vec(0, 0, 0) : wall_points_along(points, own, load);
        call->velocity = self->state->wall_velocity[own];
    }
    post_answer(&post, self->calls);
    for (const WallCall *call = self->calls; call < self->calls + self->call_count; call++) {
        const Member *member = &self->nearby.cells->members[call->member];
        Touch *nearest = touch_at(self, NEAREST, member, call->site);
        member->slip[call->site] += quad_of(vec_scale(call->slip, call->value), 0);
        if (touch_is_with_immersed_wall(nearest))
            nearest->weight = quad_of(call->velocity, touch_share(nearest));
    }
    post_free(&post);
    self->call_count = 0;
}

/* A site that an opening carries feels other surfaces only as far as it feels the fluid. */
static void uncouple(const NearField *self, const Member *member) {
    const Cells *cells = self->nearby.cells;
    for (int i = 0; i < member->cell->sites.data; i++)
        for (int which = 0; which < TOUCHES; which++)
            touch_at(self, which, member, i)->weight[3] *=
                (real)cells_coupling(cells, member->index, member->position[i]);
}

/* A rigid cell's force is applied to it, and reaches the fluid through its load. */
static void add_pushes(const NearField *self, const Member *member) {
    const Cells *cells = self->nearby.cells;
    bool is_pressed = false;
    for (int i = 0; i < member->cell->sites.data; i++) {
        is_pressed |= member->pushed[i][3] != 0;
        member->pushed[i][3] = 0;
        if (cell_is_rigid(member->cell)) {
            Vec *applied = &cells->applied[cells_first_site(cells, member) + i];
            *applied = vec_add(*applied, quad_vec(member->pushed[i]));
        } else {
            member->force[i] += member->pushed[i];
        }
    }
    self->is_pressed[member->index] = is_pressed && self->contact.law.is_guard;
}

static void meet_all(NearField *self) {
    const Cells *cells = self->nearby.cells;
    const Domain *domain = &cells->problem->domain;
    self->contact.lips.count = 0;
    const Facings *facings = self->facings.all, *end = facings + self->facings.count;
    EACH_MEMBER(cells, member) {
        for (int which = 0; which < TOUCHES; which++)
            CLEAR(touch_at(self, which, member, 0), member->cell->sites.data);
        for (; facings < end && self->nearby.meetings[facings->meeting].member == member->index;
             facings++)
            meet_cell(self, member, facings);
        if (!domain->periodic && !domain->is_open)
            meet_box(self, member);
        if (cells->problem->wall.count > 0)
            meet_wall(self, member);
        if (cells->passages[member->index].opening)
            uncouple(self, member);
        if (cells->problem->wall.count > 0 && (self->contact.law.is_guard || member->is_bound))
            lips_find(&self->contact.lips, &self->map, cells, member, touches_of(self, member),
                      self->contact.law.range + member->rest_gap + APPROACH / 2);
    }
}

/* They answer the membranes' motions that the fluid gave. What contact added to those is far more
 * than its change of force would move two surfaces that are so near. */
static void drain_films(NearField *self) {
    const Cells *cells = self->nearby.cells;
    EACH_MEMBER(cells, member)
        for (int i = 0; i < member->cell->sites.data; i++)
            member->motion[i] =
                quad_of(vec_sub(member->velocity[i],
                                self->state->yielded[cells_first_site(cells, member) + i]),
                        0);
    nearby_cells_share_motion(&self->nearby);
    if (cells->problem->wall.count > 0)
        answer_calls(self);
    EACH_MEMBER(cells, member) {
        const int first = cells_first_site(cells, member);
        film_push(self->film, &self->nearby, member, self->touches[NEAREST] + first,
                  self->state->film_pressure + first, self->film_pressure + first);
    }
}

void near_field_apply(NearField *near) {
    const Cells *cells = near->nearby.cells;
    near->contact.loads[NEAREST] = near->state->contact_load;
    near->contact.loads[SECOND] = near->state->second_contact_load;
    near->contact.lip_loads = (double *)near->state->lip_load;
    near->contact.creases.forces = near->state->crease_force;
    nearby_cells_share(&near->nearby);
    meet_all(near);
    if (near->subgrid)
        drain_films(near);
    near->deepest = contact_push(&near->contact, near->energy);
    nearby_cells_return_pushes(&near->nearby);
    EACH_MEMBER(cells, member)
        add_pushes(near, member);
}

void near_field_keep_pressures(const NearField *near) {
    if (near->nearby.cells->site_count > 0)
        COPY(near->state->film_pressure, near->film_pressure, near->nearby.cells->site_count);
}

#include "forces/near_field.h"

#include "adhesion/adhesive_cells.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/exchange.h"

/* In µm: the most that a gap is expected to close within a cycle. */
static const double APPROACH = 0.45;

/* In µm: the largest disc correction of contact.h, for sites of the usual spacing. */
static const double DISC_CORRECTION = 0.15;

NearField *near_field_open(const Problem *problem, const Method *method, const Subgrid *subgrid,
                           WallPoints *wall, State *state, const Domain *driven) {
    const bool has_contact = method_has_guard(method, GUARD_CONTACT) ||
                             problem->domain.aggregation > 0 || problem_has_bonds(problem);
    for (int64_t i = 0; i < state->counts.of[PLACE_SITE]; i++) {
        if (!has_contact)
            state->contact_load[i] = state->second_contact_load[i] = state->edge_contact_load[i] =
                state->crease_force[i] = vec(0, 0, 0);
        state->film_pressure[i] *= subgrid != NULL;
    }
    if (problem->cell_count == 0 || !(has_contact || subgrid))
        return NULL;
    const double range = method->contact_range,
                 reach = fmax(fmax(range + fmax(APPROACH, DISC_CORRECTION + range),
                                   adhesion_reach(problem) + range),
                              subgrid ? SUBGRID_REACH * problem->domain.spacing : 0);
    NearField *self = NEW(NearField, 1);
    *self = (NearField){subgrid, wall, state, driven, reach, wall_map_new(problem, reach)};
    self->contact = contact_new(&self->nearby, &problem->domain, method);
    return self;
}

static void free_arrays(NearField *self) {
    nearby_cells_free(&self->nearby);
    film_free(self->film);
    FREE_ALL(self->film_pressure, self->energy, self->is_pressed, self->proximities[NEAREST],
             self->proximities[SECOND], self->contact.creases.marks.own,
             self->contact.creases.marks.others);
}

void near_field_close(NearField *near) {
    if (!near)
        return;
    free_arrays(near);
    wall_map_free(&near->map);
    FREE_ALL(near->near_sites.all, near->queries, near->contact.edges.all,
             near->contact.creases.gaps.all, near);
}

void near_field_refresh(NearField *near, const Cells *cells) {
    free_arrays(near);
    for (int which = 0; which < PROXIMITIES; which++)
        near->contact.proximities[which] = near->proximities[which] =
            NEW(Proximity, cells->site_count);
    near->film_pressure = NEW(double, cells->site_count);
    near->contact.creases.marks =
        (Marks){NEW(bool, cells->site_count), NEW(bool, cells->site_count)};
    near->energy = NEW(double, cells->count);
    near->is_pressed = NEW(bool, cells->count);
    near->film = film_new(&cells->problem->domain, cells->most_sites);
    near->nearby = nearby_cells_find(cells, near->reach);
    nearby_cells_share(&near->nearby);
    nearby_cells_crowding(&near->nearby);
    near_sites_find(&near->nearby, near->reach, &near->near_sites);
}

static Proximity *proximity_at(const NearField *self, int which, const LocalCell *local, int site) {
    return &self->proximities[which][cells_first_site(self->nearby.cells, local) + site];
}

static Proximities proximities_of(const NearField *self, const LocalCell *local) {
    return (Proximities){
        {proximity_at(self, NEAREST, local, 0), proximity_at(self, SECOND, local, 0)}};
}

static void add_proximity(const NearField *self, const LocalCell *local, int site,
                          Proximity proximity) {
    if (proximity_gap(&proximity) < self->reach &&
        (local->cell->motion != MOTION_FIXED ||
         (proximity.body != NO_BODY &&
          self->nearby.bodies[proximity.body].cell->motion != MOTION_FIXED)))
        proximities_add(proximities_of(self, local), site, proximity);
}

/* A coarse bond keeps two platelets twice as far apart as one is from the wall. */
static void interact_with_cell(const NearField *self, const LocalCell *local,
                               const NearSites *near_sites) {
    const int body = self->nearby.pairs[near_sites->pair].body;
    const Cell *other = self->nearby.bodies[body].cell;
    const bool is_self = body_pair_is_self(&self->nearby.pairs[near_sites->pair]),
               are_platelets = other != local->cell && other->kind == KIND_PLATELET &&
                               local->cell->kind == KIND_PLATELET;
    const real sliding =
        (real)body_pair_sliding(&self->nearby, &self->nearby.pairs[near_sites->pair]);
    ClosestPoints closest;
    near_sites_project(&self->nearby, near_sites, &closest);
    Lanes slip = {0};
    for (int i = 0; i < near_sites->count; i++) {
        const real gap = closest.gap[i];
        const int site = near_sites->site[i] / quad_offset(1);
        if (self->subgrid)
            slip[i] = (real)subgrid_slip(self->subgrid, fabs(gap), triple_lane(closest.away, i));
        if (closest.share[i] > 0)
            creases_mark_site(&self->contact.creases, local, site, gap, is_self);
        if (closest.share[i] > 0 && near_sites->side[i] > 0 && gap > (is_self ? 0 : -APPROACH))
            add_proximity(
                self, local, site,
                (Proximity){{closest.away.x[i], closest.away.y[i], closest.away.z[i], gap},
                            {closest.weight[0][i], closest.weight[1][i], closest.weight[2][i],
                             closest.share[i] / 2},
                            {closest.corner[0][i], closest.corner[1][i], closest.corner[2][i]},
                            body,
                            (real)(2 * are_platelets * local->rest_gap),
                            is_self,
                            sliding});
    }
    quads_scatter(local->slip, near_sites->site,
                  (Quads){triple_scale(closest.share * slip,
                                       triple_tangential(closest.density, closest.away))},
                  true);
}

static void add_wall_proximity(const NearField *self, const LocalCell *local, int site,
                               const ClosestWallPoint *closest, Vec velocity) {
    add_proximity(self, local, site,
                  (Proximity){quad_of(closest->normal, closest->gap),
                              quad_of(velocity, 1),
                              {closest->point},
                              NO_BODY,
                              (real)local->rest_gap});
}

static Vec tangential_force(const LocalCell *local, int site) {
    return vec_tangential(quad_vec(local->force[site]), quad_vec(local->mesh.normal[site]));
}

/* A wall of the box acts through the cell's mirror image, whose force is the opposite. */
static void interact_with_box(const NearField *self, const LocalCell *local) {
    for (int i = 0; i < local->cell->sites.data; i++) {
        const ClosestWallPoint closest = wall_map_box_wall(&self->map, local->position[i]);
        if (closest.gap > self->reach)
            continue;
        add_wall_proximity(self, local, i, &closest,
                           domain_wall_velocity(self->driven, closest.normal.y < 0));
        if (self->subgrid)
            local->slip[i] -=
                quad_of(vec_scale(subgrid_slip(self->subgrid, 2 * closest.gap, closest.normal) /
                                      local->mesh.point[i][3],
                                  tangential_force(local, i)),
                        0);
    }
}

/* The wall's epsilon, of coupling/kernel.h, acts on its own load t and on the site's f together,
 * so it leaves the mobility of their film as it is. With rho = lambda(g) / lambda(0), the site gets
 *     lambda(g) t + epsilon lambda(g) (t + rho f). */
static void interact_with_wall(NearField *self, const LocalCell *local) {
    const Wall *wall = self->wall->wall;
    RESERVE(self->queries, self->query_capacity, self->query_count + local->cell->sites.data);
    for (int i = 0; i < local->cell->sites.data; i++) {
        const Vec place = local->position[i];
        ClosestWallPoint second;
        const ClosestWallPoint closest = wall_map_find(&self->map, place, &second);
        if (!(closest.gap < self->reach))
            continue;
        add_wall_proximity(self, local, i, &closest, vec(0, 0, 0));
        if (second.point >= 0)
            add_wall_proximity(self, local, i, &second, vec(0, 0, 0));
        if (!self->subgrid)
            continue;
        const double slip = wall_is_rigid(wall) *
                            subgrid_slip(self->subgrid, closest.gap, closest.normal) *
                            cells_coupling(self->nearby.cells, local->index, place);
        const double phase =
            slip_phase(self->subgrid->phase_amplitude,
                       vec_scale(1 / self->driven->spacing, wall->anchor[closest.point]),
                       wall->normal[closest.point]);
        local->slip[i] += quad_of(vec_scale(phase * square(slip) /
                                                (subgrid_slip(self->subgrid, 0, closest.normal) *
                                                 local->mesh.point[i][3]),
                                            tangential_force(local, i)),
                                  0);
        self->queries[self->query_count++] =
            (WallQuery){self->wall->owner[closest.point],
                        closest.point,
                        local->index,
                        i,
                        (1 + phase) * slip,
                        vec_scale(slip / wall->area[closest.point], tangential_force(local, i))};
    }
}

/* The wall's load lags, and meanwhile the wall seems to move with the fluid. That opens no film, so
 * the site's proximity is given that velocity. */
static void exchange_wall_queries(NearField *self) {
    const WallPoints *points = self->wall;
    RESERVE(self->queries, self->query_capacity, 1);
    Exchange exchange = exchange_send(self->queries, self->query_count, sizeof(WallQuery));
    WallQuery *arrived = exchange.arrived;
    CLEAR(points->slip, points->count);
    for (WallQuery *query = arrived; query < arrived + exchange.count; query++) {
        const int index = points->place[query->point];
        points->slip[index] = vec_add(points->slip[index], query->value);
        const Vec load = query->slip > 0 ? self->state->wall_load[index] : vec(0, 0, 0);
        query->value = isnan(load.x) ? vec(0, 0, 0) : wall_points_along(points, index, load);
        query->velocity = self->state->wall_velocity[index];
    }
    exchange_answer(&exchange, self->queries);
    for (const WallQuery *query = self->queries; query < self->queries + self->query_count;
         query++) {
        const LocalCell *local = &self->nearby.cells->locals[query->local];
        Proximity *nearest = proximity_at(self, NEAREST, local, query->site);
        local->slip[query->site] += quad_of(vec_scale(query->slip, query->value), 0);
        if (proximity_is_with_immersed_wall(nearest))
            nearest->weight = quad_of(query->velocity, proximity_fraction(nearest));
    }
    exchange_free(&exchange);
    self->query_count = 0;
}

/* Scales the proximities of a cell in an opening by each site's coupling to the fluid. */
static void scale_by_coupling(const NearField *self, const LocalCell *local) {
    const Cells *cells = self->nearby.cells;
    for (int i = 0; i < local->cell->sites.data; i++)
        for (int which = 0; which < PROXIMITIES; which++)
            proximity_at(self, which, local, i)->weight[3] *=
                (real)cells_coupling(cells, local->index, local->position[i]);
}

/* A rigid cell's near_force goes into `applied`, and reaches the fluid through its load. */
static void add_near_forces(const NearField *self, const LocalCell *local) {
    const Cells *cells = self->nearby.cells;
    bool is_pressed = false;
    for (int i = 0; i < local->cell->sites.data; i++) {
        is_pressed |= local->near_force[i][3] != 0;
        local->near_force[i][3] = 0;
        if (cell_is_rigid(local->cell)) {
            Vec *applied = &cells->applied[cells_first_site(cells, local) + i];
            *applied = vec_add(*applied, quad_vec(local->near_force[i]));
        } else {
            local->force[i] += local->near_force[i];
        }
    }
    self->is_pressed[local->index] = is_pressed && self->contact.law.is_guard;
}

static void find_proximities(NearField *self) {
    const Cells *cells = self->nearby.cells;
    const Domain *domain = &cells->problem->domain;
    self->contact.edges.count = 0;
    const NearSites *near_sites = self->near_sites.all, *end = near_sites + self->near_sites.count;
    EACH_LOCAL_CELL(cells, local) {
        for (int which = 0; which < PROXIMITIES; which++)
            CLEAR(proximity_at(self, which, local, 0), local->cell->sites.data);
        for (; near_sites < end && self->nearby.pairs[near_sites->pair].local == local->index;
             near_sites++)
            interact_with_cell(self, local, near_sites);
        if (!domain->periodic && !domain->is_open)
            interact_with_box(self, local);
        if (cells->problem->wall.count > 0)
            interact_with_wall(self, local);
        if (cells->passages[local->index].opening)
            scale_by_coupling(self, local);
        if (cells->problem->wall.count > 0 && (self->contact.law.is_guard || local->is_bound))
            edge_contacts_find(&self->contact.edges, &self->map, cells, local,
                               proximities_of(self, local),
                               self->contact.law.range + local->rest_gap + APPROACH / 2);
    }
}

/* The films respond to the motions that the fluid gave the membranes, without the motion due to
 * constraints. That is far more than contact's change of force would move two surfaces so close. */
static void drain_films(NearField *self) {
    const Cells *cells = self->nearby.cells;
    EACH_LOCAL_CELL(cells, local)
        for (int i = 0; i < local->cell->sites.data; i++)
            local->motion[i] =
                quad_of(vec_sub(local->velocity[i],
                                self->state->constraint_motion[cells_first_site(cells, local) + i]),
                        0);
    nearby_cells_share_motion(&self->nearby);
    if (cells->problem->wall.count > 0)
        exchange_wall_queries(self);
    EACH_LOCAL_CELL(cells, local) {
        const int first = cells_first_site(cells, local);
        film_add_forces(self->film, &self->nearby, local, self->proximities[NEAREST] + first,
                        self->state->film_pressure + first, self->film_pressure + first);
    }
}

void near_field_apply(NearField *near) {
    const Cells *cells = near->nearby.cells;
    near->contact.loads[NEAREST] = near->state->contact_load;
    near->contact.loads[SECOND] = near->state->second_contact_load;
    near->contact.edge_loads = (double *)near->state->edge_contact_load;
    near->contact.creases.forces = near->state->crease_force;
    near->nearby.travel = cells_image_travel(cells, 1);
    nearby_cells_share(&near->nearby);
    find_proximities(near);
    if (near->subgrid)
        drain_films(near);
    near->deepest = contact_add_forces(&near->contact, near->energy);
    nearby_cells_return_forces(&near->nearby);
    EACH_LOCAL_CELL(cells, local)
        add_near_forces(near, local);
}

void near_field_store_pressures(const NearField *near) {
    if (near->nearby.cells->site_count > 0)
        COPY(near->state->film_pressure, near->film_pressure, near->nearby.cells->site_count);
}

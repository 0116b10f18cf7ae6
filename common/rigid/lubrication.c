#include "rigid/lubrication.h"

#include "base/memory.h"
#include "base/numbers.h"

Lubrication lubrication_new(const Surfaces *surfaces) {
    const Problem *problem = surfaces->problem;
    const PipeNetwork *network = surfaces->network;
    if (network)
        return (Lubrication){network, .values = NEW(double, network->node_count),
                             .flow = inflows_peaks(network).flow_rate};
    const Domain *domain = &problem->domain;
    if (!wall_is_vessel(&problem->wall))
        return (Lubrication){0};
    Lubrication self = {NULL, domain->n[0], problem_section_areas(problem),
                        NEW(double, domain->n[0] + 1)};
    for (double *at = self.resistance; at < self.resistance + self.count; at++) {
        *at = 8 * M_PI * domain->viscosity * domain->spacing /
              square(fmax(*at, square(2 * domain->spacing)));
        self.total += *at;
    }
    self.flow = fabs(domain->pressure_gradient) * domain_size(domain).x / self.total;
    return self;
}

void lubrication_free(Lubrication *lubrication) {
    FREE_ALL(lubrication->resistance, lubrication->values);
}

/* Returns the section before a point, and sets the point's fraction of the way to the next. */
static int section_of(const Lubrication *self, const Surfaces *surfaces, int point,
                      double *fraction) {
    const double place = surfaces->position[point].x / surfaces->problem->domain.spacing;
    *fraction = place - floor(place);
    return wrap_int((int)floor(place), self->count);
}

/* Sets `values` to Q from each section to the next, such that the pressure is periodic. */
static void find_flows(const Lubrication *self, const Surfaces *surfaces, const Vec *velocity) {
    double *value = self->values, fraction = 0, flow = 0, pressure_drop = 0;
    CLEAR(value, self->count + 1);
    for (int i = surfaces->wall_first; i < surfaces->count; i++) {
        double *at = value + section_of(self, surfaces, i, &fraction);
        const double inflow = surfaces->area[i] * vec_dot(velocity[i], surfaces->normal[i]);
        at[0] += (1 - fraction) * inflow;
        at[1] += fraction * inflow;
    }
    value[0] += value[self->count];
    ranks_sum(value, self->count);
    for (int s = 0; s < self->count; s++) {
        value[s] = flow += value[s];
        pressure_drop += self->resistance[s] * flow;
    }
    for (int s = 0; s < self->count; s++)
        value[s] -= pressure_drop / self->total;
}

static PipePosition pipe_position_of(const Surfaces *surfaces, int point) {
    return surfaces->network->pipe_positions[surfaces->wall_index[point - surfaces->wall_first]];
}

/* Sets `values` to the pressures at the pipe network's nodes. */
static void find_pressures(const Lubrication *self, const Surfaces *surfaces, const Vec *velocity) {
    CLEAR(self->values, self->network->node_count);
    for (int i = surfaces->wall_first; i < surfaces->count; i++) {
        const PipePosition at = pipe_position_of(surfaces, i);
        const double inflow = surfaces->area[i] * vec_dot(velocity[i], surfaces->normal[i]);
        for (int side = 0; side < 2 && at.pipe != NO_PIPE; side++)
            self->values[self->network->pipes[at.pipe].node[side]] +=
                (side ? at.share : 1 - at.share) * inflow;
    }
    ranks_sum(self->values, self->network->node_count);
    pipe_network_solve(self->network, self->values);
}

static double leak_in_network(const Lubrication *self, const Surfaces *surfaces,
                              const Vec *velocity) {
    find_pressures(self, surfaces, velocity);
    double sum = 0;
    for (int p = 0; p < self->network->pipe_count; p++)
        sum += square(pipe_flow(&self->network->pipes[p], self->values));
    return sqrt(sum / self->network->pipe_count);
}

static void add_in_network(const Lubrication *self, const Surfaces *surfaces, const Vec *velocity,
                           double multiple, Vec *load) {
    find_pressures(self, surfaces, velocity);
    for (int i = surfaces->wall_first; i < surfaces->count; i++) {
        const PipePosition at = pipe_position_of(surfaces, i);
        if (at.pipe == NO_PIPE)
            continue;
        const int *node = self->network->pipes[at.pipe].node;
        load[i] = vec_step(
            load[i],
            multiple * ((1 - at.share) * self->values[node[0]] + at.share * self->values[node[1]]),
            surfaces->normal[i]);
    }
}

double lubrication_leak(const Lubrication *lubrication, const Surfaces *surfaces,
                        const Vec *velocity) {
    if (lubrication->flow == 0)
        return 0;
    if (lubrication->network)
        return leak_in_network(lubrication, surfaces, velocity);
    find_flows(lubrication, surfaces, velocity);
    double sum = 0;
    for (int s = 0; s < lubrication->count; s++)
        sum += square(lubrication->values[s]);
    return sqrt(sum / lubrication->count);
}

void lubrication_add(const Lubrication *lubrication, const Surfaces *surfaces, const Vec *velocity,
                     double multiple, Vec *load) {
    double *value = lubrication->values, fraction = 0, pressure = 0;
    if (lubrication->network)
        add_in_network(lubrication, surfaces, velocity, multiple, load);
    if (lubrication->count == 0)
        return;
    find_flows(lubrication, surfaces, velocity);
    for (int s = 0; s < lubrication->count; s++) {
        const double flow = value[s];
        value[s] = pressure;
        pressure -= lubrication->resistance[s] * flow;
    }
    value[lubrication->count] = value[0];
    for (int i = surfaces->wall_first; i < surfaces->count; i++) {
        const double *at = value + section_of(lubrication, surfaces, i, &fraction);
        load[i] =
            vec_step(load[i], multiple * (at[0] + fraction * (at[1] - at[0])), surfaces->normal[i]);
    }
}

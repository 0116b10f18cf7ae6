#include "fluid/held_flow.h"

#include "base/memory.h"
#include "fluid/means.h"

HeldFlow *held_flow_new(const Fluid *fluid) {
    HeldFlow *self = NEW(HeldFlow, 1);
    self->unit = response_new(fluid);
    return self;
}

void held_flow_free(const Fluid *fluid) {
    if (fluid->held)
        response_free(fluid, &fluid->held->unit);
    free(fluid->held);
}

static const HeldFlow *for_step(Fluid *fluid, double dt) {
    HeldFlow *self = fluid->held;
    if (self->dt != dt) {
        fluid_clear_force(fluid);
        response_find(fluid, &self->unit, dt, 1);
        self->dt = dt;
        self->rate = means_flow_rate(fluid, self->unit.velocity, false);
    }
    return self;
}

void held_flow_correct(Fluid *fluid, FluidStage stage, double aim) {
    const HeldFlow *self = for_step(fluid, stage.dt);
    const double shortfall = aim - means_flow_rate(fluid, stage.velocity, true);
    response_add(fluid, &self->unit, shortfall / (stage.multiple * self->rate), stage);
}

void held_flow_project(Fluid *fluid, FluidResponse *response, double dt) {
    const HeldFlow *self = for_step(fluid, dt);
    response_combine(fluid, response,
                     -means_flow_rate(fluid, response->velocity, false) / self->rate, &self->unit);
}

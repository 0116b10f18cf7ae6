#include "step/drive.h"

#include "fluid/means.h"

/* The shares of a miss that go into d, and into its trend. More would ring with a vessel's load. */
static const double MADE_UP = 0.4, INTO_TREND = 0.06;

/* A parabola has this many times the inertia of a plug. Any more impedance is resistance. */
static const double MOST_INERTIA = 1.2;

/* In µm/µs: the least change of the mean speed that a trial aims at. */
static const double LEAST_TRIAL_SPEED = 1e-6;

Drive drive_new(const Problem *problem, Fluid *fluid, Scheme scheme) {
    return (Drive){&problem->domain,
                   fluid,
                   scheme,
                   driving_impedance(problem),
                   driving_carried_flow(problem),
                   NAN};
}

static void set_walls(const Drive *self, double share) {
    self->fluid->domain.top_speed = share * self->given->top_speed;
    self->fluid->domain.bottom_speed = share * self->given->bottom_speed;
}

void drive_walls_at(const Drive *drive, double time) {
    if (drive->given->wall_period == 0)
        return;
    set_walls(drive, domain_wall_share(drive->given, time));
    fluid_fill_halos(drive->fluid, drive->fluid->velocity);
}

static double theta_of(const Drive *self) {
    return self->scheme == SCHEME_EULER ? 1 : 0.5;
}

static double wall_share(const Drive *self, double time, double dt) {
    return theta_of(self) * domain_wall_share(self->given, time + dt) +
           (1 - theta_of(self)) * domain_wall_share(self->given, time);
}

/* What the step from the present needs without d, at this ratio of the impedance to plasma's. */
typedef struct {
    double flow, aim, gradient;
    double slope; /* of that gradient, against the aim */
} Need;

/* The ratio was measured at one length of step, and at any other it keeps that step's resistance.
 */
static Need need_of(const Drive *self, double ratio, double measured_at, double time, double dt) {
    const double theta = theta_of(self),
                 inertia = self->impedance.inertia / (isnan(measured_at) ? dt : measured_at),
                 resistance = ratio * self->impedance.resistance +
                              (ratio - fmin(ratio, MOST_INERTIA)) * inertia / theta;
    drive_walls_at(self, time);
    Need need = {
        means_flow_rate(self->fluid), self->given->flow_rate * domain_pulse(self->given, time + dt),
        .slope = fmin(ratio, MOST_INERTIA) * self->impedance.inertia / dt + theta * resistance};
    need.gradient = need.slope * (need.aim - need.flow) +
                    resistance * (need.flow - wall_share(self, time, dt) * self->carried);
    return need;
}

static double hold_flow(const Drive *self, State *state, double dt) {
    const Need need = need_of(self, state->impedance_ratio, state->impedance_step, state->time, dt);
    if (!isnan(state->aimed_flow)) {
        const double lack = need.slope * (state->aimed_flow - need.flow);
        state->gradient_trend += INTO_TREND * lack / dt;
        state->extra_gradient += MADE_UP * lack + state->gradient_trend * dt;
    }
    state->aimed_flow = need.aim;
    return need.gradient + state->extra_gradient;
}

void drive_step(const Drive *drive, State *state, double dt) {
    const bool holds = drive->given->holds_flow && isnan(drive->trial);
    if (holds)
        state->gradient = hold_flow(drive, state, dt);
    else
        drive_walls_at(drive, state->time);
    set_walls(drive, wall_share(drive, state->time, dt));
    drive->fluid->drive = holds ? state->gradient
                          : isnan(drive->trial)
                              ? domain_drive(drive->given, state->time + theta_of(drive) * dt)
                              : drive->trial;
}

DriveTrials drive_plan_trials(const Drive *drive, const State *state, double dt) {
    const Need need = need_of(drive, 1, dt, state->time, dt);
    const Vec size = domain_size(drive->given);
    const double change = fmax(fmax(fabs(need.aim), fabs(need.flow)),
                               fmax(fabs(drive->carried), LEAST_TRIAL_SPEED * size.y * size.z));
    return (DriveTrials){{need.gradient, need.gradient + need.slope * change}};
}

/* Nothing resists less than plasma. So a smaller ratio, or none, is a trial that went wrong. */
void drive_calibrate(const Drive *drive, State *state, double dt, const DriveTrials *trials) {
    const double slope =
        (trials->gradient[1] - trials->gradient[0]) / (trials->flow[1] - trials->flow[0]);
    const bool sound = isfinite(slope) && slope > 0;
    state->impedance_ratio =
        sound ? fmax(1, slope / need_of(drive, 1, dt, state->time, dt).slope) : 1;
    state->impedance_step = dt;
    const Need need = need_of(drive, state->impedance_ratio, dt, state->time, dt);
    state->extra_gradient =
        sound ? trials->gradient[0] + slope * (need.aim - trials->flow[0]) - need.gradient : 0;
    state->gradient_trend = 0;
    state->aimed_flow = NAN;
}

void drive_describe(const Drive *drive, const State *state, Frame *frame) {
    const double share = domain_wall_share(drive->given, state->time);
    frame->top_speed = share * drive->given->top_speed;
    frame->bottom_speed = share * drive->given->bottom_speed;
    frame->gradient = drive_gradient(drive, state);
}

double drive_gradient(const Drive *drive, const State *state) {
    return drive->given->holds_flow && !isnan(state->gradient)
               ? state->gradient
               : domain_drive(drive->given, state->time);
}

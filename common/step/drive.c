#include "step/drive.h"

#include "fluid/means.h"

/* The fractions of a step's error that are added to d of drive.h, and to its rate of change. Larger
 * gains would oscillate with a vessel wall's load. */
static const double CORRECTION_GAIN = 0.4, TREND_GAIN = 0.06;

/* The inertia of a parabolic profile over that of plug flow. Any more impedance is resistance. */
static const double MOST_INERTIA = 1.2;

/* In µm/µs: the least change of the mean speed that a trial step aims at. */
static const double LEAST_TRIAL_SPEED = 1e-6;

Drive drive_new(const Problem *problem, Fluid *fluid, Scheme scheme) {
    return (Drive){&problem->domain,
                   fluid,
                   scheme,
                   driving_impedance(problem),
                   driving_carried_flow(problem),
                   NAN};
}

static void set_walls(const Drive *self, double multiple) {
    self->fluid->domain.top_speed = multiple * self->given->top_speed;
    self->fluid->domain.bottom_speed = multiple * self->given->bottom_speed;
}

void drive_walls_at(const Drive *drive, double time) {
    if (drive->given->wall_period == 0)
        return;
    set_walls(drive, domain_wall_factor(drive->given, time));
    fluid_fill_halos(drive->fluid, drive->fluid->velocity);
}

static double theta_of(const Drive *self) {
    return self->scheme == SCHEME_EULER ? 1 : 0.5;
}

static double wall_multiple(const Drive *self, double time, double dt) {
    return theta_of(self) * domain_wall_factor(self->given, time + dt) +
           (1 - theta_of(self)) * domain_wall_factor(self->given, time);
}

/* The gradient G of drive.h, without d, that takes the present `flow` rate to `aim` in one step. */
typedef struct {
    double flow, aim, gradient;
    double sensitivity; /* the derivative of `gradient` with respect to `aim` */
} Estimate;

/* `ratio` is the impedance over plasma's, measured at a step of length `measured_at`. At any other
 * length, the resistance stays that of the measured step. */
static Estimate estimate_gradient(const Drive *self, double ratio, double measured_at, double time,
                                  double dt) {
    const double theta = theta_of(self),
                 inertia = self->impedance.inertia / (isnan(measured_at) ? dt : measured_at),
                 resistance = ratio * self->impedance.resistance +
                              (ratio - fmin(ratio, MOST_INERTIA)) * inertia / theta;
    drive_walls_at(self, time);
    Estimate estimate = {means_flow_rate(self->fluid),
                         self->given->flow_rate * domain_pulse(self->given, time + dt),
                         .sensitivity = fmin(ratio, MOST_INERTIA) * self->impedance.inertia / dt +
                                        theta * resistance};
    estimate.gradient =
        estimate.sensitivity * (estimate.aim - estimate.flow) +
        resistance * (estimate.flow - wall_multiple(self, time, dt) * self->carried);
    return estimate;
}

static double hold_flow(const Drive *self, State *state, double dt) {
    const Estimate estimate =
        estimate_gradient(self, state->impedance_ratio, state->impedance_step, state->time, dt);
    if (!isnan(state->aimed_flow)) {
        const double error = estimate.sensitivity * (state->aimed_flow - estimate.flow);
        state->gradient_trend += TREND_GAIN * error / dt;
        state->extra_gradient += CORRECTION_GAIN * error + state->gradient_trend * dt;
    }
    state->aimed_flow = estimate.aim;
    return estimate.gradient + state->extra_gradient;
}

void drive_step(const Drive *drive, State *state, double dt) {
    const bool holds = drive->given->holds_flow && isnan(drive->trial);
    if (holds)
        state->gradient = hold_flow(drive, state, dt);
    else
        drive_walls_at(drive, state->time);
    set_walls(drive, wall_multiple(drive, state->time, dt));
    drive->fluid->drive = holds ? state->gradient
                          : isnan(drive->trial)
                              ? domain_drive(drive->given, state->time + theta_of(drive) * dt)
                              : drive->trial;
}

DriveTrials drive_plan_trials(const Drive *drive, const State *state, double dt) {
    const Estimate estimate = estimate_gradient(drive, 1, dt, state->time, dt);
    const Vec size = domain_size(drive->given);
    const double change = fmax(fmax(fabs(estimate.aim), fabs(estimate.flow)),
                               fmax(fabs(drive->carried), LEAST_TRIAL_SPEED * size.y * size.z));
    return (DriveTrials){{estimate.gradient, estimate.gradient + estimate.sensitivity * change}};
}

/* No impedance is below plasma's, so a ratio that is under 1 or not finite means a failed trial. */
void drive_calibrate(const Drive *drive, State *state, double dt, const DriveTrials *trials) {
    const double sensitivity =
        (trials->gradient[1] - trials->gradient[0]) / (trials->flow[1] - trials->flow[0]);
    const bool valid = isfinite(sensitivity) && sensitivity > 0;
    state->impedance_ratio =
        valid ? fmax(1, sensitivity / estimate_gradient(drive, 1, dt, state->time, dt).sensitivity)
              : 1;
    state->impedance_step = dt;
    const Estimate estimate = estimate_gradient(drive, state->impedance_ratio, dt, state->time, dt);
    state->extra_gradient = valid ? trials->gradient[0] +
                                        sensitivity * (estimate.aim - trials->flow[0]) -
                                        estimate.gradient
                                  : 0;
    state->gradient_trend = 0;
    state->aimed_flow = NAN;
}

void drive_describe(const Drive *drive, const State *state, Frame *frame) {
    const double multiple = domain_wall_factor(drive->given, state->time);
    frame->top_speed = multiple * drive->given->top_speed;
    frame->bottom_speed = multiple * drive->given->bottom_speed;
    frame->gradient = drive_gradient(drive, state);
}

double drive_gradient(const Drive *drive, const State *state) {
    return drive->given->holds_flow && !isnan(state->gradient)
               ? state->gradient
               : domain_drive(drive->given, state->time);
}

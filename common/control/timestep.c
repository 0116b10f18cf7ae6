#include "control/timestep.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "coupling/mobility.h"
#include "membrane/law.h"

/* Without lag, a flat sheet is stable up to a gain of 2. The lag starts at half of that. */
static const double MOST_GAIN = 1.55, GAIN_WITHOUT_LAG = 1, MOST_LAG = 0.25;

/* A membrane of Skalak's law stiffens as it stretches, and its faces may lie close together. */
static const double SKALAK_STIFFENING = 2;

/* In a step, a point crosses at most this much of a grid cell, and the flow shears by this much. */
static const double MOST_TRAVEL = 0.5, MOST_STRAIN = 0.01;

static const double STEPS_IN_PULSE = 200;

static const double ROUND_STEPS[] = {500, 250, 100, 50, 25, 12.5, 10, 50.0 / 6, 6.25},
                    SHORTEST_STEP = 1e-7;

double timestep_round_down(double dt) {
    for (int i = 0; i < LENGTH(ROUND_STEPS); i++)
        if (dt >= ROUND_STEPS[i] * (1 - 1e-9))
            return ROUND_STEPS[i];
    return 10 / ceil(10 / fmin(dt, 5) - 1e-9);
}

/* The pressure's strongest push, and the width of a channel that it drives about as fast. */
static double peak_gradient(const Domain *domain) {
    return fabs(domain->pressure_gradient) * (1 + domain->pulse_amplitude);
}

static double channel_width(const Scene *scene) {
    return wall_is_vessel(&scene->wall) ? M_SQRT2 * scene_vessel_radius(scene)
                                        : domain_size(&scene->domain).y;
}

double timestep_flow_speed(const Scene *scene) {
    const Domain *domain = &scene->domain;
    const double walls = fmax(fabs(domain->top_speed), fabs(domain->bottom_speed));
    const double driven = peak_gradient(domain) * square(channel_width(scene)) / 8;
    double dragged = 0;
    for (const Cell *cell = scene->cells; cell < scene->cells + scene->cell_count; cell++)
        dragged =
            fmax(dragged, vec_norm(cell->body_force) * cell->radius / 2 + cell->pull / (4 * M_PI));
    return walls + (driven + dragged) / domain->viscosity;
}

/* How much of a wave's displacement one step undoes, at worst, if the elastic forces count with
 * the `share` that lag leaves them. */
static double cell_gain(const Cell *cell, Mobility m, double k, double dt, double share) {
    const double stiffening = cell->law == LAW_SKALAK ? SKALAK_STIFFENING : 1, k2 = k * k;
    const double elastic = share * stiffening * dt, nu = cell->membrane_viscosity;
    const double stretch = m.along * k2 * (elastic * law_wave_modulus(cell) + 4 * nu);
    const double shear = m.across * k2 * (elastic * cell->shear_modulus + 2 * nu);
    return fmax(fmax(stretch, shear), m.normal * k2 * k2 * cell->bending_modulus * share * dt);
}

static double cells_gain(const Scene *scene, const Waves *waves, double dt, double share) {
    double gain = 0;
    for (int w = 0; w < WAVES; w++) {
        const Mobility m = mobility_of(waves, w, dt);
        for (int c = 0; c < scene->cell_count; c++)
            gain = fmax(gain, cell_gain(&scene->cells[c], m, waves->k[w], dt, share));
    }
    return gain;
}

static double springs_gain(const Wall *wall, const Waves *waves, double dt) {
    double least_area = INFINITY;
    for (int i = 0; i < wall->count; i++)
        least_area = fmin(least_area, wall->area[i]);
    return mobility_of(waves, 0, dt).across * (wall->stiffness * dt + 2 * wall->damping) /
           least_area;
}

double timestep_lag(const Scene *scene, const Method *method, double dt) {
    const Waves waves = mobility_waves(&scene->domain, method);
    const double need = clamp(2 * (cells_gain(scene, &waves, dt, 1) - GAIN_WITHOUT_LAG), 0, 1);
    return timestep_is_tuned_euler(method) ? need * MOST_LAG * dt : 0;
}

double timestep_longest(const Scene *scene, const Method *method) {
    const Domain *domain = &scene->domain;
    const double height = domain_size(domain).y, speed = timestep_flow_speed(scene);
    const double shear_rate =
        fabs(domain->top_speed - domain->bottom_speed) / height +
        peak_gradient(domain) * channel_width(scene) / (4 * domain->viscosity);
    double dt = fmin(MOST_TRAVEL * domain->spacing / speed, MOST_STRAIN / shear_rate);
    /* Explicit advection needs the viscosity to damp it. */
    dt = fmin(dt, domain->viscosity / (domain->density * square(speed)));
    if (domain->pulse_period > 0)
        dt = fmin(dt, domain->pulse_period / STEPS_IN_PULSE);
    /* Crank-Nicolson leaves sudden starts ringing if the grid's own diffusion is far faster. */
    if (method->scheme == SCHEME_RK2)
        dt = fmin(dt, 10 * square(domain->spacing) * domain->density / domain->viscosity);
    dt = timestep_round_down(fmax(dt, SHORTEST_STEP));
    const Waves waves = mobility_waves(domain, method);
    const double share = timestep_is_tuned_euler(method) ? 1 - 2 * MOST_LAG : 1;
    while (dt > SHORTEST_STEP && fmax(cells_gain(scene, &waves, dt, share),
                                      springs_gain(&scene->wall, &waves, dt)) > MOST_GAIN)
        dt = timestep_round_down(0.95 * dt);
    return dt;
}

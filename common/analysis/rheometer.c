#include "analysis/rheometer.h"

#include "analysis/axes.h"
#include "analysis/mean_stress.h"
#include "base/numbers.h"

/* The determinant of the fit, over that for frames spread evenly through a period, below which they
 * cannot tell the two moduli apart. Half a period has 1, and a quarter 0.6. */
static const double LEAST_COVERAGE = 0.5;

/* The stress of fixed bodies depends on where the forces that hold them are taken to act. */
static bool has_fixed_bodies(const Problem *problem) {
    return problem->wall.count > 0 || problem_cells_with(problem, MOTION_FIXED) > 0;
}

static double component(Matrix stress, Vec a, Vec b) {
    return vec_dot(a, matrix_apply(stress, b));
}

RheometerSums rheometer_terms(Trajectory *trajectory) {
    const Domain *given = &trajectory->problem->domain;
    const double period = given->periodic ? given->shear_period : given->wall_period,
                 rate = domain_shear_rate(period > 0 ? given : &trajectory->driving);
    if (has_fixed_bodies(trajectory->problem) || domain_is_pushed(given))
        return (RheometerSums){0};
    const Matrix added = mean_stress_added(trajectory);
    if (isnan(added.row[0].y))
        return (RheometerSums){0};
    const FlowAxes axes = axes_of_flow(given);
    const Vec x = axes.along, y = vec(0, 1, 0), z = axes.vorticity;
    const double phase = period > 0 ? 2 * M_PI * trajectory->frame.time / period : 0,
                 c = cos(phase), s = sin(phase), plasma = given->viscosity * rate,
                 shear = plasma * c + component(added, x, y);
    return (RheometerSums){1,
                           shear,
                           component(added, x, x) - component(added, y, y),
                           component(added, y, y) - component(added, z, z),
                           2 * rate * c * trajectory->frame.last_step * component(added, x, y),
                           plasma,
                           rate * period / (2 * M_PI),
                           c * c,
                           s * s,
                           s * c,
                           shear * c,
                           shear * s};
}

void rheometer_add_scaled(RheometerSums *sums, double weight, const RheometerSums *term) {
    for (size_t k = 0; k < sizeof *sums / sizeof(double); k++)
        ((double *)sums)[k] += weight * ((const double *)term)[k];
}

static double determinant_of(const RheometerSums *sums) {
    return sums->cos_cos * sums->sin_sin - square(sums->sin_cos);
}

static bool covers_period(const RheometerSums *sums) {
    return determinant_of(sums) > LEAST_COVERAGE * square(sums->frames / 2);
}

Rheometry rheometer_evaluate(const RheometerSums *sums) {
    const double frames = sums->frames > 0.5 ? sums->frames : NAN;
    Rheometry self = {sums->shear / frames,
                      sums->n1 / frames,
                      sums->n2 / frames,
                      sums->n1_bias / frames,
                      NAN,
                      NAN,
                      sums->strain == 0 && sums->plasma != 0 ? sums->shear / sums->plasma : NAN};
    if (sums->strain == 0 || !covers_period(sums))
        return self;
    const double scale = frames / (sums->strain * determinant_of(sums));
    self.storage = scale * (sums->cos_cos * sums->shear_sin - sums->sin_cos * sums->shear_cos);
    self.loss = scale * (sums->sin_sin * sums->shear_cos - sums->sin_cos * sums->shear_sin);
    self.viscosity = self.loss * sums->strain / sums->plasma;
    return self;
}

const char *rheometer_why_not(const Problem *problem, const RheometerSums *sums) {
    if (problem->domain.shear_rate == 0 && sums->plasma == 0)
        return "the box has no walls and no --shear-rate";
    if (has_fixed_bodies(problem))
        return "the flow has fixed cells";
    if (sums->frames == 0)
        return "no frame records the cells' stresses, which takes a step without --reference";
    if (sums->strain != 0 && !covers_period(sums))
        return "the frames are not spread over the period of the shear; record several in each";
    return sums->plasma == 0 ? "nothing drives a shear" : NULL;
}

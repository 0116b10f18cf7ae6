#include "coupling/mobility.h"

#include "base/numbers.h"

/* Returns k h / pi. Long waves matter most at long steps, so the spacing is quadratic. */
static double wave_fraction(double wave) {
    return square(wave / WAVES);
}

Waves mobility_waves(const Domain *domain, const Method *method) {
    Waves waves = {domain, method->scheme};
    if (method_sharpens(method))
        waves.sharpening =
            kernel_sharpening(kernel_uniform(method->kernel)) * square(domain->spacing);
    for (int w = 0; w < WAVES; w++) {
        const double kh = M_PI * wave_fraction(w + 0.5);
        waves.k[w] = kh / domain->spacing;
        waves.discrete_k2[w] = square(2 * sin(kh / 2) / domain->spacing);
        waves.transfer[w] = square(kernel_transform(method->kernel, kh));
        waves.axial_transfer[w] = square(kernel_transform(kernel_uniform(method->kernel), kh));
    }
    return waves;
}

/* The projected Stokes operator, summed over the wave numbers q across the sheet. Crank-Nicolson
 * gives an alternating flow no viscous resistance at all. */
Mobility mobility_of(const Waves *waves, int wave, double dt) {
    const Domain *domain = waves->domain;
    const double viscosity = waves->scheme == SCHEME_EULER ? domain->viscosity : 0;
    const double k2 = waves->discrete_k2[wave];
    Mobility sum = {0};
    for (int w = 0; w < WAVES; w++) {
        const double q2 = waves->discrete_k2[w],
                     width = (wave_fraction(w + 1) - wave_fraction(w)) / domain->spacing;
        const double response = (1 + waves->sharpening * (k2 + q2)) * width /
                                (viscosity * (k2 + q2) + 2 * domain->density / dt);
        sum.across += response * waves->transfer[wave] * waves->transfer[w];
        sum.along += response * waves->axial_transfer[wave] * waves->transfer[w] * q2 / (k2 + q2);
        sum.normal += response * waves->transfer[wave] * waves->axial_transfer[w] * k2 / (k2 + q2);
    }
    return sum;
}

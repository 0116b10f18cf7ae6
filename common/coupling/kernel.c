#include "coupling/kernel.h"

#include <math.h>

double kernel_value(Kernel kernel, double r) {
    r = fabs(r);
    if (r >= (kernel == KERNEL_ROMA ? 1.5 : 2))
        return 0;
    if (kernel == KERNEL_COSINE)
        return (1 + cos(M_PI * r / 2)) / 4;
    if (kernel == KERNEL_ROMA)
        return r <= 0.5 ? (1 + sqrt(1 - 3 * r * r)) / 3
                        : (5 - 3 * r - sqrt(1 - 3 * (1 - r) * (1 - r))) / 6;
    return r <= 1 ? 2.0 / 3 - r * r * (1 - r / 2) : pow(2 - r, 3) / 6;
}

double kernel_transform(Kernel kernel, double kh) {
    enum { STEPS = 64 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double r = 2 * (i + 0.5) / STEPS;
        sum += kernel_value(kernel, r) * cos(kh * r);
    }
    return 4 * sum / STEPS;
}

/* Half the mean distance between two grid points, each drawn by the kernel's weights. */
double kernel_wall_offset(Kernel kernel) {
    enum { PLACES = 32 };
    double sum = 0;
    for (int place = 0; place < PLACES; place++)
        for (int i = -1; i <= 2; i++)
            for (int j = -1; j < i; j++)
                sum += (i - j) * kernel_value(kernel, i - (place + 0.5) / PLACES) *
                       kernel_value(kernel, j - (place + 0.5) / PLACES);
    return sum / PLACES;
}

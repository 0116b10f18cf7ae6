#include "rbf/harmonics.h"

/* Y(l, m) is a polynomial in z times the real or imaginary part of (x + i y)^m. The polynomial
 * follows the three-term recurrence of the normalised Legendre functions. */
void harmonics_at(const Chart *chart, int degree, Jet *jets) {
    const Jet x = jet_linear(chart, vec(1, 0, 0)), y = jet_linear(chart, vec(0, 1, 0));
    const Jet z = jet_linear(chart, vec(0, 0, 1));
    Jet cosine = {{1}}, sine = {{0}};
    double first = 1;
    for (int m = 0; m <= degree; m++) {
        Jet before = {{0}}, now = {{first}};
        for (int l = m; l <= degree; l++) {
            jets[l * l + l + m] = jet_product(now, cosine);
            if (m > 0)
                jets[l * l + l - m] = jet_product(now, sine);
            const double a = sqrt((4.0 * (l + 1) * (l + 1) - 1) / ((l + 1) * (l + 1) - m * m));
            const double b = l > m ? sqrt((l * l - m * m) / (4.0 * l * l - 1)) : 0;
            const Jet next = jet_combine(a, jet_product(z, now), -a * b, before);
            before = now;
            now = next;
        }
        const Jet next_cosine = jet_combine(1, jet_product(cosine, x), -1, jet_product(sine, y));
        sine = jet_combine(1, jet_product(sine, x), 1, jet_product(cosine, y));
        cosine = next_cosine;
        first *= sqrt((m == 0 ? 2 : 1) * (2.0 * m + 3) / (2.0 * m + 2));
    }
}

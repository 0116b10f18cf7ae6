#include "membrane/lamb.h"

#include <math.h>

#include "base/memory.h"

Powers powers_new(int degree) {
    const Powers self = {powers_count(degree), NEW(Power, powers_count(degree))};
    for (int x = 0; x <= degree; x++)
        for (int y = 0; x + y <= degree; y++)
            for (int z = 0; x + y + z <= degree; z++)
                self.of[powers_index(x, y, z)] =
                    (Power){{x, y, z},
                            {x ? powers_index(x - 1, y, z) : -1, y ? powers_index(x, y - 1, z) : -1,
                             z ? powers_index(x, y, z - 1) : -1},
                            x   ? 0
                            : y ? 1
                                : 2,
                            tgamma(x + 1) * tgamma(y + 1) * tgamma(z + 1) / tgamma(x + y + z + 4)};
    return self;
}

enum {
    MOST_DEGREE = 9,
    MOST_TERMS = (MOST_DEGREE + 1) * (MOST_DEGREE + 2) * (MOST_DEGREE + 3) / 6
};

typedef struct {
    double of[MOST_TERMS];
} Polynomial;

/* s a + t b */
static Polynomial mix(double s, Polynomial a, double t, Polynomial b) {
    for (int p = 0; p < MOST_TERMS; p++)
        a.of[p] = s * a.of[p] + t * b.of[p];
    return a;
}

static Polynomial derivative(const Powers *powers, Polynomial a, int axis) {
    Polynomial result = {{0}};
    for (int p = 0; p < MOST_TERMS; p++)
        if (powers->of[p].power[axis] > 0)
            result.of[powers->of[p].less[axis]] = powers->of[p].power[axis] * a.of[p];
    return result;
}

static Polynomial times_coordinate(const Powers *powers, Polynomial a, int axis) {
    Polynomial result = {{0}};
    for (int p = 0; p < MOST_TERMS; p++)
        if (powers->of[p].power[axis] > 0)
            result.of[p] = a.of[powers->of[p].less[axis]];
    return result;
}

/* The harmonic polynomial whose only term of degree 0 or 1 in z has the powers (x, y, z). */
static Polynomial harmonic(int x, int y, int z) {
    Polynomial h = {{0}};
    h.of[powers_index(x, y, z)] = 1;
    for (int c = z, left = x + y; left >= 2; c += 2, left -= 2)
        for (int a = 0, b = left - 2; b >= 0; a++, b--)
            h.of[powers_index(a, b, c + 2)] =
                -((a + 2) * (a + 1) * h.of[powers_index(a + 2, b, c)] +
                  (b + 2) * (b + 1) * h.of[powers_index(a, b + 2, c)]) /
                ((c + 2) * (c + 1));
    return h;
}

/* A coefficient below this is rounding error, and is dropped. Dimensionless. */
static const double NEGLIGIBLE = 1e-9;

static void append(Terms *terms, int solution, Polynomial a) {
    int end = terms->start[solution];
    for (int p = 0; p < MOST_TERMS; p++)
        if (fabs(a.of[p]) > NEGLIGIBLE)
            terms->all[end++] = (Term){p, a.of[p]};
    terms->start[solution + 1] = end;
}

static void add_solution(Lamb *self, const Powers *powers, const Polynomial u[3], Polynomial p) {
    Polynomial rate[TENSOR_PARTS];
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        rate[a] = derivative(powers, u[a], a);
        rate[3 + a] = mix(1, derivative(powers, u[b], c), 1, derivative(powers, u[c], b));
        append(&self->stress[a], self->count, mix(2, rate[a], -1, p));
        append(&self->stress[3 + a], self->count, rate[3 + a]);
        append(&self->strain[a], self->count, rate[3 + a]);
        append(&self->velocity[a], self->count, u[a]);
    }
    append(&self->strain[3], self->count, mix(1, rate[0], -1, rate[1]));
    append(&self->strain[4], self->count, mix(sqrt(3), rate[2], 0, p));
    self->count++;
}

/* From the harmonic h of degree n, adds the solutions whose velocity has degree 1 to `most`. */
static void add_solutions(Lamb *self, const Powers *powers, Polynomial h, int n, int most) {
    const Polynomial none = {{0}};
    Polynomial gradient[3], toroidal[3], with_pressure[3];
    for (int a = 0; a < 3; a++)
        gradient[a] = derivative(powers, h, a);
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        toroidal[a] = mix(1, times_coordinate(powers, gradient[c], b), -1,
                          times_coordinate(powers, gradient[b], c));
        with_pressure[a] = mix(-2 * n, times_coordinate(powers, h, a), 0, none);
        for (int axis = 0; axis < 3; axis++)
            with_pressure[a] =
                mix(1, with_pressure[a], n + 3,
                    times_coordinate(powers, times_coordinate(powers, gradient[a], axis), axis));
    }
    if (n >= 2)
        add_solution(self, powers, gradient, none);
    if (n >= 2 && n <= most)
        add_solution(self, powers, toroidal, none);
    if (n < most)
        add_solution(self, powers, with_pressure, mix(2 * (n + 1) * (2 * n + 3), h, 0, none));
}

enum { PARTS = TENSOR_PARTS + STRAIN_PARTS + 3 };

static Terms *terms_at(Lamb *self, int part) {
    return part < TENSOR_PARTS ? &self->stress[part]
           : part < PARTS - 3  ? &self->strain[part - TENSOR_PARTS]
                               : &self->velocity[PARTS - 1 - part];
}

Lamb lamb_new(int degree) {
    Lamb self = {0};
    const int64_t capacity = (int64_t)3 * (degree + 1) * (degree + 1);
    for (int part = 0; part < PARTS; part++)
        *terms_at(&self, part) = (Terms){NEW(int, capacity), NEW(Term, capacity * degree * degree)};
    const Powers powers = powers_new(MOST_DEGREE);
    for (int n = 1; n <= degree + 1; n++)
        for (int z = 0; z < 2; z++)
            for (int x = 0; x <= n - z; x++)
                add_solutions(&self, &powers, harmonic(x, n - z - x, z), n, degree);
    free(powers.of);
    return self;
}

void lamb_free(Lamb *lamb) {
    for (int part = 0; part < PARTS; part++)
        FREE_ALL(terms_at(lamb, part)->start, terms_at(lamb, part)->all);
}

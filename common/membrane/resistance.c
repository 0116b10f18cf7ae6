#include "membrane/resistance.h"

Resistance resistance_of(const SiteMesh *mesh, double drag) {
    const Matrix inertia = matrix_inverse_symmetric(mesh->inverse_inertia);
    Resistance self = {{{0}}};
    for (int a = 0; a < 3; a++) {
        self.at[a][a] = drag * mesh->area;
        for (int b = 0; b < 3; b++)
            self.at[3 + a][3 + b] = drag * inertia.row[a].at[b];
    }
    return self;
}

void resistance_add(Resistance *resistance, Vec arm, Matrix drag) {
    Vec modes[6] = {{{0}}};
    for (int a = 0; a < 3; a++) {
        modes[a].at[a] = 1;
        modes[3 + a] = vec_cross(modes[a], arm);
    }
    for (int i = 0; i < 6; i++) {
        const Vec force = matrix_apply(drag, modes[i]);
        for (int j = 0; j < 6; j++)
            resistance->at[i][j] += vec_dot(force, modes[j]);
    }
}

Wrench resistance_times(const Resistance *resistance, Twist twist) {
    Wrench sum = {0};
    for (int a = 0; a < 3; a++)
        for (int j = 0; j < 6; j++) {
            const double part = j < 3 ? twist.velocity.at[j] : twist.spin.at[j - 3];
            sum.velocity.at[a] += resistance->at[a][j] * part;
            sum.spin.at[a] += resistance->at[3 + a][j] * part;
        }
    return sum;
}

/* Gauss-Jordan elimination, which needs no pivoting in a positive definite matrix. */
Twist resistance_solve(Resistance resistance, Wrench wrench) {
    const Vec force = wrench.velocity, torque = wrench.spin;
    double(*m)[6] = resistance.at, x[6] = {force.x, force.y, force.z, torque.x, torque.y, torque.z};
    for (int k = 0; k < 6; k++)
        for (int i = 0; i < 6; i++) {
            const double multiple = i == k ? 0 : m[i][k] / m[k][k];
            for (int j = k; j < 6; j++)
                m[i][j] -= multiple * m[k][j];
            x[i] -= multiple * x[k];
        }
    return (Twist){vec(x[0] / m[0][0], x[1] / m[1][1], x[2] / m[2][2]),
                   vec(x[3] / m[3][3], x[4] / m[4][4], x[5] / m[5][5])};
}

void resistance_add_uniform(Resistance *resistance, double drag) {
    for (int a = 0; a < 3; a++)
        resistance->at[a][a] += drag;
}

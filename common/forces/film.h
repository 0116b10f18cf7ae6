/* The draining of a film that is thinner than the grid. By Reynolds' equation, a film of thickness
 * g that opens at the rate s has the pressure P of
 *
 *     div (C grad P) = s,    C = g^3 / (12 mu).
 *
 * The grid bears part of P, as if the film's conductance were C + E, with E of the order h^3 / mu.
 * The remainder q carries the same flux, so its conductance is C (C + E) / E. q is found on a
 * cell's sites, and vanishes where the film is as thick as the sub-grid terms reach. It acts along
 * the normal of the film's mid-surface, and s is the sides' speed of separation along that normal;
 * so s includes the wedge effect of sliding, and q only dissipates energy.
 *
 * The last step had the pressure q, and left the rate s. A change of q opens the film at a rate of
 * at most M times the change, where M = m - div B grad is a bound on the grid's mobility, so the
 * new pressure q' obeys
 *
 *     div (C (C + E) / E grad q') = s + M (q' - q).
 *
 * That is stable at any step, and a steady pressure solves Reynolds' equation. */
#pragma once

#include "forces/proximity.h"

/* Work space for cells of up to `count` sites. */
typedef struct Film Film;
Film *film_new(const Domain *domain, int count);
void film_free(Film *film);

/* Solves for q' in `after` from q in `before`, and adds its force to both sides' near_force. Each
 * array has an entry per site of `local`. The nearby bodies must have the last step's motions. */
void film_add_forces(Film *film, const NearbyCells *nearby, const LocalCell *local,
                     const Proximity *proximities, const double *before, double *after);

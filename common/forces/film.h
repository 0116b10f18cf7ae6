/* The draining of a film that is thinner than the grid. By Reynolds' equation, a film of thickness
 * g that opens at the rate s has the pressure P of
 *
 *     div (C grad P) = s,    C = g^3 / (12 mu).
 *
 * The grid bears part of P, as if the film's conductance were C + E, with E of the order h^3 / mu.
 * The rest q carries the same flux, so its conductance is C (C + E) / E. It is found on a cell's
 * own sites, and vanishes where the film is as thick as the sub-grid terms reach. It pushes along
 * the normal of the film's middle, and s is the speed of the two sides apart along that; so the
 * wedge of a sliding film is in it, and it only takes energy.
 *
 * The last step had the pressure q, and left the rate s. A change of q opens the film by at most M
 * times itself, where M = m - div B grad is a bound on the grid's mobility, so the new one obeys
 *
 *     div (C (C + E) / E grad q') = s + M (q' - q).
 *
 * That is stable at any step, and a steady pressure is Reynolds' own. */
#pragma once

#include "forces/proximity.h"

/* Work space for cells of up to so many sites. */
typedef struct Film Film;
Film *film_new(const Domain *domain, int count);
void film_free(Film *film);

/* It has a touch and a q for each of the member's sites, and the hosts have the last step's
 * motions. It finds q', and pushes both sides with that. */
void film_push(Film *film, const NearbyCells *nearby, const LocalCell *local,
               const Proximity *proximities, const double *before, double *after);

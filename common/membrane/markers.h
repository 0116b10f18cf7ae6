/* The sites of a drop. Its surface has no material points, and sites that followed the liquid along
 * it would gather and tangle. So they follow only its spin, its shape's translation and its normal
 * velocity, and slide along it to keep their spacing. That moves no fluid, and changes no force. */
#pragma once

#include "membrane/rest_shape.h"
#include "membrane/site_mesh.h"

/* Sets each site's displacement in a step, from the surface's `velocity` less its rigid motion. */
void markers_move(const SiteMesh *mesh, const RestShape *rest, const Quad *velocity, double dt,
                  Quad *displacement);

/* A uniform tension has no force along the surface, but that of flat triangles has a small one,
 * which would stir the fluid for ever. Takes that part of `of_tension` from `force`, without adding
 * a net force or torque. `of_tension` is overwritten. */
void markers_drop_tangential(const SiteMesh *mesh, Quad *of_tension, Quad *force);
